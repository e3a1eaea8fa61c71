import { randomInt } from 'node:crypto'
import { join } from 'node:path'
import { shallowRef } from '@vue/reactivity'
import { fitIntentSchemas, type FitView } from '../../../shared/ipc/fit-page'
import { headphoneIntentSchemas } from '../../../shared/ipc/headphone-intents'
import type { IntentName } from '../../../shared/ipc/intents'
import { MAX_FIT_TRIALS } from '../../../shared/models/fit/data'
import { MOST_STAGES } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import { Journal } from '../../session/journal'
import { SessionShell } from '../../session/shell'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'
import type { RecoveryCopy } from '../../state/recovery-copy'
import { GuidedFit } from './fit-session'
import { keptStack } from './outcome'
import { FIT_JOURNAL, type FitJournal } from './stored-fit'

/** A fit offers the headphone EQ as its first step. */
const IN_FIT = Object.keys({ ...fitIntentSchemas, ...headphoneIntentSchemas }) as IntentName[]

/** Takes a guided fit from its start, through the journal, into the stack. */
export class FitController {
  private readonly path: string
  private readonly shell: SessionShell<GuidedFit>
  private readonly stored = shallowRef<FitJournal | null>(null)

  constructor(
    private readonly services: Services,
    private readonly recovery: RecoveryCopy,
  ) {
    this.path = join(services.userFolder, 'fit.journal')
    this.shell = new SessionShell(services, 'fit', IN_FIT)
  }

  readonly views = {
    fit: (): FitView => {
      const [{ session }, stored] = [this.shell, this.stored.value]
      return {
        session: session?.view ?? null,
        waiting: stored && !session ? { answers: stored.state.trials.length } : null,
      }
    },
  }

  get intents(): Pick<IntentHandlers, keyof typeof fitIntentSchemas> {
    const { shell } = this
    return {
      startFit: ({ trials, adding }) => shell.once(() => this.start(trials, adding)),
      resumeFit: () => shell.once(() => this.resume()),
      playFit: () => shell.session?.play(),
      answerFitHeadphones: ({ side }) => shell.session?.answerHeadphones(side),
      setFitHead: ({ head }) => shell.session?.setHead(head),
      continueFit: () => shell.session?.proceed(),
      backInFit: () => shell.session?.back(),
      answerFit: ({ turn, polarDeg }) => shell.session?.answer(turn, polarDeg),
      pauseFit: () => shell.session?.pause(),
      finishFit: () => shell.session?.finish(),
      addFitTrials: ({ trials }) => shell.session?.addTrials(trials),
      checkFit: () => shell.session?.beginCheck(),
      endFit: ({ how }) => shell.once(() => this.end(how)),
    }
  }

  /** Finds a fit that an earlier launch left unfinished. */
  readonly recover = (): void => {
    const { stored, shell } = this
    stored.value = Journal.find(this.path, FIT_JOURNAL)
    if (stored.value)
      this.services.notices.post(
        'warning',
        'An unfinished fit is waiting. Resume it in the Fit tab.',
        () => stored.value !== null && !shell.session,
      )
  }

  private async checkReady(): Promise<void> {
    const { document, source, jobs, jobWorker } = this.services
    if (!source.loaded) throw new Refusal('No HRTF is loaded. Open one in Shape first.')
    if (document.project.stack.length > MOST_STAGES - 2)
      throw new Refusal(
        `A stack holds ${MOST_STAGES} stages, and a fit needs room for two. Remove some first.`,
      )
    await jobs.run('Preparing the fit', () => jobWorker.calls.checkFittable(document.project.stack))
  }

  private async start(count: number, adding: boolean): Promise<void> {
    if (this.stored.value) throw new Refusal('A fit is unfinished, so resume or discard it first.')
    await this.checkReady()
    const earlier = this.services.document.project.stack.find((stage) => stage.type === 'fit')
    const trials = adding && earlier ? earlier.trials : []
    const wanted = Math.min(MAX_FIT_TRIALS, trials.length + count)
    const state = {
      seed: randomInt(2 ** 32),
      trials,
      inherited: trials.length,
      wanted,
      head: null,
      check: null,
    }
    this.stored.value = await Journal.begin(this.path, FIT_JOURNAL, state)
    this.shell.open(new GuidedFit(this.services, this.stored.value))
  }

  private async resume(): Promise<void> {
    const stored = this.stored.value
    if (!stored || this.shell.session) return
    await this.checkReady()
    this.shell.open(new GuidedFit(this.services, stored))
  }

  private async end(how: 'keep' | 'discard' | 'later'): Promise<void> {
    const { document, notices } = this.services
    const [{ session }, stored] = [this.shell, this.stored.value]
    const kept = how === 'keep' && session?.view.step === 'result' ? session.outcome : null
    if (!stored || (how === 'keep' && !kept)) return
    const score = session?.view.outcome?.check ?? null
    await this.shell.close(async () => {
      if (kept) {
        document.edit({ stack: keptStack(kept, score) })
        const { stack } = document.project
        await this.recovery.flush()
        const stillTrue = (): boolean => document.project.stack === stack && document.unsaved
        notices.post(
          'success',
          'The fit is in the stack. Press Play to hear it, and save the project.',
          stillTrue,
        )
      }
      if (how === 'later' && stored.state.trials.length > stored.state.inherited) return
      await stored.remove()
      this.stored.value = null
    })
  }
}
