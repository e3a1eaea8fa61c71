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
import { fitMusic } from './music'
import { keptStack, lossesOf } from './outcome'
import { answeredChecks, FIT_JOURNAL, type FitJournal, isAnswered, newFitState } from './stored-fit'

/** A fit offers the headphone EQ as its first step, and its result has a plot. */
const IN_FIT = [
  ...Object.keys({ ...fitIntentSchemas, ...headphoneIntentSchemas }),
  'savePlot',
] as IntentName[]

/** Takes a guided fit from its start, through the journal, into the stack. */
export class FitController {
  private readonly path: string
  private readonly shell: SessionShell<GuidedFit>
  private readonly music: ReturnType<typeof fitMusic>
  private readonly stored = shallowRef<FitJournal | null>(null)

  constructor(
    private readonly services: Services,
    private readonly recovery: RecoveryCopy,
  ) {
    this.path = join(services.userFolder, 'fit.journal')
    this.shell = new SessionShell(services, 'fit', IN_FIT)
    this.music = fitMusic(services, this.shell.blind, () => this.shell.session?.offered ?? null)
  }

  readonly views = {
    fit: (): FitView => {
      const [{ session }, stored] = [this.shell, this.stored.value]
      return {
        session: session?.view ?? null,
        waiting:
          stored && !session
            ? { answers: stored.state.trials.length, hasResult: isAnswered(stored.state) }
            : null,
        music: session?.offered ? this.music.view() : null,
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
      markFitHearing: () => shell.session?.markHearing(),
      setFitHearing: ({ highestHz }) => shell.session?.setHearing(highestHz),
      setFitHead: ({ head }) => shell.session?.setHead(head),
      continueFit: () => shell.session?.proceed(),
      backInFit: () => shell.session?.back(),
      answerFit: ({ turn, polarDeg }) => shell.session?.answer(turn, polarDeg),
      practiseFit: () => shell.session?.practise(),
      takeBackFitAnswer: ({ turn }) => shell.session?.takeBack(turn),
      pauseFit: () => shell.session?.pause(),
      finishFit: () => shell.session?.finish(),
      addFitTrials: ({ trials }) => shell.session?.addTrials(trials),
      checkFit: () => shell.session?.beginCheck(),
      chooseForFit: (choices) => shell.session?.choose(choices),
      hearFit: ({ side }) => this.music.hear(side),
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
    const state = newFitState({
      seed: randomInt(2 ** 32),
      trials,
      inherited: trials.length,
      wanted,
      highestHz: adding ? earlier?.highestHz : null,
      corrected: adding ? earlier?.headphoneCorrection?.enabled : true,
    })
    this.stored.value = await Journal.begin(this.path, FIT_JOURNAL, state)
    this.shell.open(new GuidedFit(this.services, this.stored.value))
  }

  private async resume(): Promise<void> {
    const stored = this.stored.value
    if (!stored || this.shell.session) return
    await this.checkReady()
    const session = this.shell.open(new GuidedFit(this.services, stored))
    if (isAnswered(stored.state)) await session.showResult()
  }

  private async end(how: 'keep' | 'discard' | 'later'): Promise<void> {
    const { document, notices, dialogs } = this.services
    const [{ session }, stored] = [this.shell, this.stored.value]
    const kept = how === 'keep' ? session?.offered : null
    if (!stored || (how === 'keep' && !kept)) return
    const losses = kept ? lossesOf(kept, stored.state) : []
    if (losses.length > 0 && !(await dialogs.confirm(`${losses.join(' ')} Keep this result?`, 'Keep'))) return
    const wasAtResult = Boolean(session?.offered)
    await this.shell.close(async () => {
      if (kept) {
        document.edit({ stack: keptStack(kept, stored.state) })
        const { stack } = document.project
        await this.recovery.flush()
        const stillTrue = (): boolean => document.project.stack === stack && document.unsaved
        notices.post(
          'success',
          'The fit is in the stack. Press Play to hear it, and save the project.',
          stillTrue,
        )
      }
      const { state } = stored
      // A check of other stacks was left half done. It must not stand between the listener and the result.
      if (how === 'later' && wasAtResult && state.check && !isAnswered(state))
        await stored.add({ change: { check: null } })
      const holdsWork =
        wasAtResult || state.trials.length > state.inherited || answeredChecks(state).length > 0
      if (how === 'later' && holdsWork) return
      await stored.remove()
      this.stored.value = null
    })
  }
}
