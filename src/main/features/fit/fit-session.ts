import { randomInt } from 'node:crypto'
import type { FitHead, FitSessionView, FitStep } from '../../../shared/ipc/fit-page'
import { CHECK_TRIALS, scoreCheck } from '../../../shared/listening/fit-check'
import { LEAD_SECONDS } from '../../../shared/listening/stimuli/stimuli'
import { type Consistency, MAX_FIT_TRIALS, type Probe } from '../../../shared/models/fit/data'
import { wrapPolarDeg } from '../../../shared/models/listener/interaural'
import type { StereoSound } from '../../../shared/render/plan'
import { withStages } from '../../../shared/stages/stack/with-stages'
import { Session } from '../../session/session'
import { TrialPlayer } from '../../session/trial-player'
import type { Services } from '../../shell/services'
import type { FitSound } from './fit-calls'
import { checkSounds, headStages, type Outcome, outcomeOf } from './outcome'
import type { FitEntry, FitJournal, FitState } from './stored-fit'

/** Equal steps from ahead to the left ear. A wrong head size makes the last ones crowd, or fall short. */
const WALK_DEG = [0, 30, 60, 90]

/** A guided fit: the head's size, the probes, the result, and its blind check. */
export class GuidedFit extends Session<FitStep, FitSound> {
  outcome: Outcome | null = null
  private head: FitHead
  private probe: Probe | null = null
  private consistency: Consistency | null = null

  constructor(
    private readonly services: Pick<Services, 'playback' | 'jobs' | 'jobWorker' | 'document'>,
    private readonly stored: FitJournal,
  ) {
    const render = (sound: FitSound): Promise<StereoSound> => services.jobWorker.calls.renderFitSound(sound)
    super(new TrialPlayer(services.playback, render), 'eq', ['eq', 'headphones', 'level', 'head'])
    this.head = stored.state.head
  }

  get view(): FitSessionView {
    const { step, turn, head, message, outcome, check } = this
    const { trials, wanted } = this.stored.state
    const scored = step === 'result' && check && check.answersDeg.length > 0
    return {
      step,
      turn,
      head,
      message,
      checking: check !== null,
      done: (check?.answersDeg ?? trials).length,
      total: check?.wanted ?? wanted,
      answers: trials.length,
      canGoBack: this.canGoBack && !check,
      canAnswer: this.heard && !this.busy,
      sounding: this.player.sounding !== null,
      consistency: step === 'trial' ? null : this.consistency,
      outcome: outcome && {
        accepted: outcome.accepted,
        changes: outcome.changes,
        check: scored ? scoreCheck(check.seed, check.answersDeg) : null,
      },
    }
  }

  async play(): Promise<void> {
    if (this.busy) return
    if (this.step === 'headphones') return this.playEarCheck()
    const { wanted } = this
    if (wanted) await this.sound('main', wanted, LEAD_SECONDS)
  }

  setHead(head: FitHead): void {
    if (this.step !== 'head') return
    this.head = head
    this.enter('head')
  }

  async proceed(): Promise<void> {
    const { step, head } = this
    if (step === 'eq') this.enter('headphones')
    else if (step === 'headphones') this.enter('level')
    else if (step === 'level') this.enter('head')
    else if (step === 'head')
      await this.advanceAfter('ready', async () => {
        await this.services.jobWorker.calls.checkFittable(headStages(head))
        await this.stored.add({ change: { head } })
      })
    else if (step === 'ready' || step === 'paused') await this.advanceAfter('trial')
  }

  async answer(turn: number, polarDeg: number): Promise<void> {
    const { probe, check } = this
    if (this.step !== 'trial' || turn !== this.turn || !this.heard) return
    const answerDeg = wrapPolarDeg(polarDeg)
    if (check) await this.record({ checkAnswerDeg: answerDeg }, 'trial')
    else if (probe) await this.record({ trial: { probe, answerDeg } }, 'trial')
  }

  async finish(): Promise<void> {
    const { check } = this
    if (this.step !== 'paused' && this.step !== 'ready') return
    const change = check
      ? { check: { ...check, wanted: check.answersDeg.length } }
      : { wanted: this.stored.state.trials.length }
    await this.record({ change }, 'ready')
  }

  async addTrials(count: number): Promise<void> {
    const wanted = Math.min(MAX_FIT_TRIALS, this.stored.state.trials.length + count)
    if (this.step === 'result') await this.record({ change: { wanted, check: null } }, 'ready')
  }

  async beginCheck(): Promise<void> {
    if (this.step !== 'result' || !this.outcome) return
    const check = { seed: randomInt(2 ** 32), of: this.outcome.hash, answersDeg: [], wanted: CHECK_TRIALS }
    await this.record({ change: { check } }, 'ready')
  }

  protected onEnter(): void {
    if (this.step === 'trial') void this.play()
  }

  private get check(): FitState['check'] {
    const { check } = this.stored.state
    return check && check.of === this.outcome?.hash ? check : null
  }

  private get wanted(): FitSound | null {
    const { step, probe, check, outcome } = this
    const through = (azimuthsDeg: number[]): FitSound => ({
      stack: withStages(this.services.document.project.stack, headStages(this.head)),
      directions: azimuthsDeg.map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
      noiseSeed: 1,
    })
    if (step === 'level') return through([0, 0, 0])
    if (step === 'head') return through(WALK_DEG)
    if (step !== 'trial') return null
    if (check && outcome) return checkSounds(outcome, check)[0]
    const { seed, trials } = this.stored.state
    return probe && { probe, noiseSeed: (seed + trials.length) >>> 0 }
  }

  private record(entry: FitEntry, asking: FitStep): Promise<void> {
    return this.advanceAfter(asking, () => this.stored.add(entry))
  }

  /** Between two trials the page stays as it is. Anywhere else it shows that there is work. */
  private async advanceAfter(asking: FitStep, first?: () => Promise<void>): Promise<void> {
    if (this.busy) return
    const from = this.step
    const task = async (): Promise<FitStep> => {
      await first?.()
      return this.advance(asking)
    }
    if (from !== 'trial') this.enter('working')
    await this.work(task, from === 'head' ? from : 'paused')
  }

  /** Prepares whatever the stored state calls for. Returns `asking` while there are trials to answer. */
  private async advance(asking: FitStep): Promise<FitStep> {
    const { jobs, jobWorker, document } = this.services
    const { state } = this.stored
    if (state.trials.length < state.wanted) {
      this.outcome = null
      const next = await jobWorker.calls.nextProbe(state.seed, state.trials)
      ;[this.probe, this.consistency] = [next.probe, next.consistency]
      return asking
    }
    if (!this.outcome) {
      this.enter('working')
      const result = await jobs.run('Fitting your answers', (ticket) =>
        jobWorker.calls.fitResult(state.trials, ticket),
      )
      this.consistency = result.consistency
      this.outcome = outcomeOf(document.project, state, result)
    }
    const sounds = this.check ? checkSounds(this.outcome, this.check) : []
    // Made ahead, so that the wait for a sound never tells which set it is heard through.
    const [present] = sounds.slice(0, 2).map((sound) => this.player.prepare(sound))
    await present
    return sounds.length > 0 ? asking : 'result'
  }
}
