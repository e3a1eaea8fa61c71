import { randomInt } from 'node:crypto'
import type { FitHead, FitSessionView, FitStep } from '../../../shared/ipc/fit-page'
import { CHECK_TRIALS, scoreCheck } from '../../../shared/listening/fit-check'
import { LEAD_SECONDS } from '../../../shared/listening/stimuli/stimuli'
import { type Consistency, MAX_FIT_TRIALS, type Probe } from '../../../shared/models/fit/data'
import { wrapPolarDeg } from '../../../shared/models/listener/interaural'
import { withStages } from '../../../shared/stages/stack/with-stages'
import type { FitSound } from './fit-calls'
import { Cancelled } from '../../workers/ticket'
import { EarCheck, type Side } from '../../session/ear-check'
import { Sounder } from '../../session/sounder'
import type { Playable, TrialPlayer } from '../../session/trial-player'
import { describeFailure } from '../../state/notices'
import type { Services } from '../../shell/services'
import { checkSounds, headStages, type Outcome, outcomeOf } from './outcome'
import type { FitEntry, StoredFit } from './stored-fit'

/** Equal steps from ahead to the left ear. A wrong head size makes the last ones crowd, or fall short. */
const WALK_DEG = [0, 30, 60, 90]

/** Leads a listener from the headphones to the result. It alone knows what is played, and `view` tells none of it. */
export class FitGuide {
  outcome: Outcome | null = null
  readonly sounder: Sounder
  private step: FitStep = 'eq'
  private readonly ears = new EarCheck()
  private heard = false
  private head: FitHead
  private probe: Probe | null = null
  private consistency: Consistency | null = null
  private message: string | null = null
  private turn = 0
  private busy: Promise<void> | null = null
  private closed = false

  constructor(
    private readonly services: Services,
    private readonly stored: StoredFit,
    player: TrialPlayer,
    private readonly onChange: () => void,
  ) {
    this.sounder = new Sounder(player, { onChange, onFailure: (why): void => this.pause(why) })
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
      canAnswer: this.heard && !this.busy,
      sounding: this.sounder.sounding !== null,
      consistency: step === 'trial' ? null : this.consistency,
      outcome: outcome && {
        accepted: outcome.accepted,
        changes: outcome.changes,
        check: scored ? scoreCheck(check.seed, check.answersDeg) : null,
      },
    }
  }

  async play(): Promise<void> {
    const { sound } = this
    if (sound && !this.busy) await this.sounder.play('main', sound, LEAD_SECONDS, () => (this.heard = true))
  }

  answerHeadphones(side: Side): void {
    if (this.step !== 'headphones' || !this.heard) return
    const { step, message, playsOn } = this.ears.answer(side)
    this.enter(step, message)
    if (playsOn) void this.play()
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
      await this.work(async () => {
        await this.services.jobWorker.calls.checkFittable(headStages(head))
        await this.stored.add({ change: { head } })
        return this.advance('ready')
      })
    else if (step === 'ready' || step === 'paused') await this.work(() => this.advance('trial'))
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

  pause(message: string | null = null): void {
    this.enter(this.step === 'trial' ? 'paused' : this.step, message)
  }

  /** Resolves once the last answer is stored and the headphones are free. */
  async close(): Promise<void> {
    this.closed = true
    this.silence()
    await this.busy
    this.sounder.player.release()
  }

  private get check(): StoredFit['state']['check'] {
    const { check } = this.stored.state
    return check && check.of === this.outcome?.hash ? check : null
  }

  private get sound(): Playable | null {
    const { step, probe, check, outcome } = this
    const through = (azimuthsDeg: number[]): FitSound => ({
      stack: withStages(this.services.document.project.stack, headStages(this.head)),
      directions: azimuthsDeg.map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
      noiseSeed: 1,
    })
    if (step === 'headphones') return this.ears.side
    if (step === 'level') return through([0, 0, 0])
    if (step === 'head') return through(WALK_DEG)
    if (step !== 'trial') return null
    if (check && outcome) return checkSounds(outcome, check)[0]
    const { seed, trials } = this.stored.state
    return probe && { probe, noiseSeed: (seed + trials.length) >>> 0 }
  }

  private record(entry: FitEntry, asking: FitStep): Promise<void> {
    return this.work(async () => {
      await this.stored.add(entry)
      return this.advance(asking)
    })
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
    const [present] = sounds.slice(0, 2).map((sound) => this.sounder.player.prepare(sound))
    await present
    return sounds.length > 0 ? asking : 'result'
  }

  /** One thing at a time. After a failure the listener can try again from where the disk stands. */
  private async work(task: () => Promise<FitStep>): Promise<void> {
    if (this.busy || this.closed) return
    const from = this.step
    this.silence()
    this.busy = task().then(
      (step) => {
        this.busy = null
        const pausedMeanwhile = from === 'trial' && this.step === 'paused' && step === 'trial'
        this.enter(pausedMeanwhile ? 'paused' : step)
        if (this.step === 'trial' && !this.closed) void this.play()
      },
      (error: unknown) => {
        this.busy = null
        this.enter(
          from === 'head' ? from : 'paused',
          error instanceof Cancelled ? null : describeFailure(error),
        )
      },
    )
    if (from === 'trial') this.onChange()
    else this.enter('working')
    await this.busy
  }

  private enter(step: FitStep, message: string | null = null): void {
    if (this.closed) return
    this.step = step
    this.message = message
    this.turn++
    this.silence()
    this.onChange()
  }

  private silence(): void {
    this.heard = false
    this.sounder.stop()
  }
}
