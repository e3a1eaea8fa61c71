import { basename } from 'node:path'
import { shallowRef } from '@vue/reactivity'
import type { TestSetupView } from '../../../shared/ipc/test-page'
import {
  conditionSchema,
  LONGEST_STIMULUS_SECONDS,
  type Protocol,
  protocolSchema,
  stimulusSchema,
} from '../../../shared/listening/protocol'
import { PROTOCOLS } from '../../../shared/listening/protocol-list'
import { problemOf, secondsPerTrial, trialCount } from '../../../shared/listening/trials'
import { Refusal } from '../../../shared/refusal'
import { freeName } from '../../../shared/words'
import { SOURCE_FILES, WAV_FILES } from '../../files/file-kinds'
import { openWav } from '../../files/wav/reader'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'

function pathsOf({ conditions, stimuli }: Protocol): string[] {
  const rooms = conditions.map(({ renderer }) => (renderer.kind === 'room' ? renderer.room.measured : null))
  const parts = [...conditions.map(({ source }) => source), ...rooms, ...stimuli]
  return parts.flatMap((part) => (part?.kind === 'file' ? [part.path] : []))
}

/** The protocol that the user is adapting. */
export class TestSetup {
  private readonly chosen = shallowRef<Protocol | null>(null)
  private readonly chosenPaths = new Set<string>()

  constructor(
    private readonly services: Services,
    private readonly onChange: () => void,
  ) {}

  get protocol(): Protocol | null {
    return this.chosen.value
  }

  get view(): TestSetupView | null {
    const { protocol } = this
    if (!protocol) return null
    const trials = trialCount(protocol)
    const estimatedSeconds = (trials + Math.min(trials, protocol.practiceTrials)) * secondsPerTrial(protocol)
    return { protocol, trials, estimatedSeconds, problem: problemOf(protocol) }
  }

  readonly intents = {
    chooseTest: ({ id }): void => this.set(PROTOCOLS.find((protocol) => protocol.id === id) ?? null),
    editTest: ({ protocol }): void => {
      const roomPath = this.services.document.project.room.measured?.path
      const unknown = pathsOf(protocol).find((path) => !this.chosenPaths.has(path) && path !== roomPath)
      if (unknown) throw new Refusal(`Add ${basename(unknown)} to the test from the file dialog first.`)
      this.set(protocol)
    },
    reuseTest: ({ id }): void => {
      const run = this.services.document.project.listening.find((each) => each.id === id)
      if (!run) throw new Refusal('That run is no longer in the project.')
      this.adopt(run.protocol)
    },
    addTestSofa: async (): Promise<void> => {
      const paths =
        this.protocol?.answer.kind === 'abx'
          ? [await this.services.dialogs.askFileToOpen('Choose the HRTF to hear as B', SOURCE_FILES)]
          : await this.services.dialogs.askFilesToOpen('Add HRTFs to the test', SOURCE_FILES)
      for (const path of paths) if (path) await this.addSofa(path)
    },
    addTestSound: async (): Promise<void> => {
      const path = await this.services.dialogs.askFileToOpen('Add a sound to the test', WAV_FILES)
      if (!path) return
      const wav = openWav(path)
      wav.close()
      const seconds = Math.min(
        LONGEST_STIMULUS_SECONDS,
        Math.max(0.05, Math.ceil((100 * wav.frames) / wav.sampleRateHz) / 100),
      )
      this.add(({ stimuli }) => ({
        stimuli: [
          ...stimuli,
          stimulusSchema.parse({ kind: 'file', name: freeName(basename(path), stimuli), path, seconds }),
        ],
      }))
    },
  } satisfies Partial<IntentHandlers>

  private async addSofa(path: string): Promise<void> {
    const { jobs, jobWorker } = this.services
    const { name, source } = await jobs.run(`Reading ${basename(path)}`, () =>
      jobWorker.calls.openSource(path),
    )
    this.add(({ answer, conditions }) => {
      const kept = answer.kind === 'abx' ? conditions.slice(0, 1) : conditions
      return {
        conditions: [...kept, conditionSchema.parse({ name: freeName(name, kept), source, base: 'none' })],
      }
    })
  }

  private add(change: (protocol: Protocol) => Partial<Protocol>): void {
    if (!this.protocol) throw new Refusal('Choose a test first.')
    const parsed = protocolSchema.safeParse({ ...this.protocol, ...change(this.protocol) })
    if (!parsed.success)
      throw new Refusal(
        `The test has as many ${String(parsed.error.issues[0].path[0])} as it can take, so remove one first.`,
      )
    this.adopt(parsed.data)
  }

  private adopt(protocol: Protocol): void {
    for (const path of pathsOf(protocol)) this.chosenPaths.add(path)
    this.set(protocol)
  }

  private set(protocol: Protocol | null): void {
    this.chosen.value = protocol
    this.onChange()
  }
}
