import { randomInt } from 'node:crypto'
import { join } from 'node:path'
import type { fitIntentSchemas } from '../../../shared/ipc/fit-page'
import { MAX_FIT_TRIALS } from '../../../shared/models/fit/data'
import { MOST_STAGES } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import type { Playback } from '../../audio/client/playback'
import type { IntentHandlers } from '../../shell/ipc'
import { TrialPlayer } from '../../session/trial-player'
import type { RecoveryCopy } from '../../state/recovery-copy'
import type { Services } from '../../shell/services'
import { FitGuide } from './fit-session'
import { keptStack } from './outcome'
import { StoredFit } from './stored-fit'

const WAITING = 'An unfinished fit is waiting. Resume it in the Fit tab.'

/** Takes a guided fit from its start, through the journal, into the stack. */
export class FitRunner {
  private readonly path: string
  private stored: StoredFit | null = null
  private guide: FitGuide | null = null
  private switching = false

  constructor(
    private readonly services: Services,
    private readonly playback: Playback,
    private readonly recovery: RecoveryCopy,
  ) {
    const { board, userFolder } = services
    this.path = join(userFolder, 'fit.journal')
    board.subscribe(({ name }) => {
      if (name === 'transport') this.guide?.sounder.follow(board.all.transport)
    })
  }

  get intents(): Pick<IntentHandlers, keyof typeof fitIntentSchemas> {
    return {
      startFit: ({ trials, adding }) => this.switch(() => this.start(trials, adding)),
      resumeFit: () => this.switch(() => this.resume()),
      playFit: () => this.guide?.play(),
      answerFitHeadphones: ({ side }) => this.guide?.answerHeadphones(side),
      setFitHead: ({ head }) => this.guide?.setHead(head),
      continueFit: () => this.guide?.proceed(),
      answerFit: ({ turn, polarDeg }) => this.guide?.answer(turn, polarDeg),
      pauseFit: () => this.guide?.pause(),
      finishFit: () => this.guide?.finish(),
      addFitTrials: ({ trials }) => this.guide?.addTrials(trials),
      checkFit: () => this.guide?.beginCheck(),
      endFit: ({ how }) => this.switch(() => this.end(how)),
    }
  }

  /** Finds a fit that an earlier launch left unfinished. */
  async recover(): Promise<void> {
    await this.switch(async () => void (this.stored = await StoredFit.find(this.path)))
    if (this.stored) this.services.notices.post('warning', WAITING)
  }

  /** A double click starts or ends once. */
  private async switch(change: () => Promise<void>): Promise<void> {
    if (this.switching) return
    this.switching = true
    this.services.notices.withdraw(WAITING)
    try {
      await change()
    } finally {
      this.switching = false
      this.show()
    }
  }

  private async checkReady(): Promise<void> {
    const { board, document, jobs, jobWorker } = this.services
    if (board.all.test.session) throw new Refusal('A listening test is under way, so finish or end it first.')
    if (board.all.source.status !== 'ready') throw new Refusal('No HRTF is loaded. Open one in Shape first.')
    if (document.project.stack.length > MOST_STAGES - 2)
      throw new Refusal(
        `A stack holds ${MOST_STAGES} stages, and a fit needs room for two. Remove some first.`,
      )
    await jobs.run('Preparing the fit', () => jobWorker.calls.checkFittable([]))
  }

  private async start(count: number, adding: boolean): Promise<void> {
    if (this.stored) throw new Refusal('A fit is unfinished, so resume or discard it first.')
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
    this.open((this.stored = await StoredFit.begin(this.path, state)))
  }

  private async resume(): Promise<void> {
    if (!this.stored || this.guide) return
    await this.checkReady()
    this.open(this.stored)
  }

  private open(stored: StoredFit): void {
    this.services.board.show('page', null)
    const player = new TrialPlayer(this.services, this.playback)
    this.guide = new FitGuide(this.services, stored, player, () => this.show())
  }

  private async end(how: 'keep' | 'discard' | 'later'): Promise<void> {
    const { document, notices } = this.services
    const { guide, stored } = this
    const kept = how === 'keep' && guide?.view.step === 'result' ? guide.outcome : null
    if (!stored || (how === 'keep' && !kept)) return
    const score = guide?.view.outcome?.check ?? null
    await guide?.close()
    this.guide = null
    if (kept) {
      document.edit({ stack: keptStack(kept, score) })
      await this.recovery.flush()
      notices.post('success', 'The fit is in the stack. Press Play to hear it, and save the project.')
    }
    if (how === 'later' && stored.state.trials.length > stored.state.inherited) return
    await stored.remove()
    this.stored = null
  }

  private show(): void {
    const { guide, stored } = this
    const waiting = stored && !guide ? { answers: stored.state.trials.length } : null
    this.services.board.show('fit', { session: guide?.view ?? null, waiting })
  }
}
