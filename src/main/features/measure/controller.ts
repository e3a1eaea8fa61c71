import { existsSync } from 'node:fs'
import { mkdir } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { shallowRef } from '@vue/reactivity'
import { gainToDb } from '../../../shared/dsp/decibels'
import type { IntentName, IntentPayload } from '../../../shared/ipc/intents'
import {
  type measureIntentSchemas,
  measureSessionIntentSchemas,
  type MeasureView,
} from '../../../shared/ipc/measure-page'
import type { Views } from '../../../shared/ipc/views'
import type { Protocol } from '../../../shared/listening/protocol'
import { Refusal } from '../../../shared/refusal'
import { asFileRefusal } from '../../files/disk/file-errors'
import { Journal } from '../../session/journal'
import { SessionShell } from '../../session/shell'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { follow, react } from '../../state/follow'
import { MeasureSession } from './measure-session'
import { plannedTakes } from './plan'
import { MeasuredResults } from './results'
import { MEASURING_JOURNAL, type MeasuringJournal } from './stored-measuring'
import { isWanted, TakeList } from './take-list'

/** A new folder inside the chosen one, so that no earlier recording is ever written over. */
async function makeFolderIn(parent: string): Promise<string> {
  const now = new Date()
  const date = new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10)
  let folder = join(parent, `Measurement ${date}`)
  for (let count = 2; existsSync(folder); count++) folder = join(parent, `Measurement ${date} (${count})`)
  await mkdir(folder).catch((error: unknown) => {
    throw asFileRefusal(error, folder, 'write')
  })
  return folder
}

/** Takes a measurement from its start, through the journal and its folder, to its results. */
export class MeasureController {
  private readonly path: string
  private readonly shell: SessionShell<MeasureSession>
  private readonly results: MeasuredResults
  private readonly stored = shallowRef<MeasuringJournal | null>(null)
  private takes: TakeList | null = null

  constructor(
    private readonly services: Services,
    setUpTest: (protocol: Protocol) => Promise<void>,
  ) {
    const { userFolder, playback, settings } = services
    this.path = join(userFolder, 'measure.journal')
    const allowed = [...Object.keys(measureSessionIntentSchemas), 'savePlot'] as IntentName[]
    const shell = (this.shell = new SessionShell<MeasureSession>(services, 'measure', allowed))
    this.results = new MeasuredResults(services, setUpTest)
    const startQuiet = (): void => shell.session?.startQuiet()
    follow(() => settings.values.wiring.loudspeakerOutput, startQuiet, 'audible')
    // Any other change takes a new host. Even under the same name, that may get another device.
    follow(
      () => playback.status.device.status,
      (status) => status !== 'ready' && startQuiet(),
      'audible',
    )
    react(
      () => playback.recordings.peaks.value,
      (peaks) => shell.session?.hear(peaks),
      'visible',
    )
  }

  readonly views = {
    measure: (): MeasureView => {
      const [{ session }, state] = [this.shell, this.stored.value?.state]
      return {
        wiring: this.services.settings.values.wiring,
        session: session?.view ?? null,
        waiting:
          state && !session
            ? { folder: state.folder, done: state.takes.length, total: plannedTakes(state.directions).length }
            : null,
        measurement: this.results.view,
      }
    },
    microphones: (): Views['microphones'] => {
      const [left, right] = this.services.playback.recordings.peaks.value.map((peak) =>
        peak > 0 ? Math.round(gainToDb(peak)) : -Infinity,
      )
      return { left, right }
    },
  }

  get intents(): Pick<IntentHandlers, keyof typeof measureIntentSchemas> {
    const { shell, results } = this
    const { settings, playback } = this.services
    return {
      startMeasuring: (choice) => shell.once(() => this.start(choice)),
      resumeMeasuring: () => shell.once(() => this.resume()),
      setWiring(change): Promise<void> {
        if (change.inputDevice !== undefined) playback.recordings.inputRateHz.value = null
        return settings.change({ wiring: { ...settings.values.wiring, ...change } })
      },
      continueMeasuring: () => shell.session?.proceed(),
      backInMeasuring: () => shell.session?.back(),
      tryLevel: ({ change }) => shell.session?.tryLevel(change),
      recordTakes: ({ file }) => shell.session?.record(file),
      forgetTakes: () => this.forgetTakes(),
      stopMeasuring: () => shell.session?.stop(),
      endMeasuring: ({ how }) => shell.once(() => this.end(how)),
      openMeasurement: async (): Promise<void> => {
        const folder = await this.askFolder('Open a folder of recordings')
        if (!folder) return
        results.open(folder)
        await settings.change({ measurementsFolder: dirname(folder) })
      },
      closeMeasurement: () => results.close(),
      swapMeasuredEars: ({ swapped }) => results.swapEars(swapped),
      applyMeasured: ({ result }) => results.apply(result),
      testMeasured: ({ result }) => results.test(result),
    }
  }

  /** Finds a measurement that an earlier launch left unfinished. */
  readonly recover = (): void => {
    const { stored, shell } = this
    stored.value = Journal.find(this.path, MEASURING_JOURNAL)
    if (stored.value)
      this.services.notices.post(
        'warning',
        'An unfinished measurement is waiting. Resume it in the Measure tab.',
        () => stored.value !== null && !shell.session,
      )
  }

  private askFolder(title: string): Promise<string | null> {
    const { dialogs, settings } = this.services
    return dialogs.askFolderToOpen(title, settings.values.measurementsFolder ?? homedir())
  }

  private async start(choice: IntentPayload<'startMeasuring'>): Promise<void> {
    if (this.stored.value) throw new Refusal('A measurement is unfinished, so resume it or give it up first.')
    const parent = await this.askFolder('Choose where to make the folder of recordings')
    if (!parent) return
    const state = { ...choice, folder: await makeFolderIn(parent), sampleRateHz: null, takes: [] }
    this.stored.value = await Journal.begin(this.path, MEASURING_JOURNAL, state)
    await this.services.settings.change({ measurementsFolder: parent })
    await this.resume()
  }

  private async resume(): Promise<void> {
    const { jobs, playback } = this.services
    const journal = this.stored.value
    if (!journal || this.shell.session) return
    if (!existsSync(journal.state.folder))
      throw new Refusal(
        `The folder ${journal.state.folder} is missing: put it back, or give the measurement up.`,
      )
    const takes = (this.takes = new TakeList(this.services, journal))
    await jobs.run('Checking the takes so far', () => takes.restore())
    playback.recordings.inputRateHz.value = null
    this.shell.open(new MeasureSession(this.services, journal, takes))
    this.results.close()
  }

  private async forgetTakes(): Promise<void> {
    const question = 'Take them all again? The recordings so far move to the subfolder "unused".'
    if (this.shell.session?.view.running) return
    if (await this.services.dialogs.confirm(question, 'Take all again'))
      await this.shell.session?.forgetTakes()
  }

  private async end(how: IntentPayload<'endMeasuring'>['how']): Promise<void> {
    const [{ takes }, journal] = [this, this.stored.value]
    if (!journal || (how === 'finish' && !this.shell.session?.canFinish)) return
    const question =
      'Give this measurement up? It cannot then be resumed. Its recordings stay in their folder.'
    if (how === 'abandon' && !(await this.services.dialogs.confirm(question, 'Give it up'))) return
    await this.shell.close(async () => {
      if (how === 'later' && journal.state.takes.length > 0) return
      if (how === 'finish') await takes?.forget(takes.viewOf('headphones').filter(isWanted))
      await journal.remove()
      this.stored.value = null
      if (how === 'finish') this.results.open(journal.state.folder)
    })
  }
}
