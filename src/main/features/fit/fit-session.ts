import { randomInt } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import {
  type FitHead,
  type FitSessionView,
  type FitStep,
  PRACTICE_TRIALS,
} from '../../../shared/ipc/fit-page'
import { CHECK_TRIALS } from '../../../shared/listening/fit-check'
import { hearingTonesHz, toneHeardAt } from '../../../shared/listening/fit-hearing'
import { TEST_RATE_HZ } from '../../../shared/listening/stimuli/signals'
import { LEAD_SECONDS } from '../../../shared/listening/stimuli/stimuli'
import { type Consistency, MAX_FIT_TRIALS, type Probe } from '../../../shared/models/fit/data'
import { wrapPolarDeg } from '../../../shared/models/listener/interaural'
import type { StereoSound } from '../../../shared/render/plan'
import { withStages } from '../../../shared/stages/stack/with-stages'
import { Session } from '../../session/session'
import { TrialPlayer } from '../../session/trial-player'
import type { Services } from '../../shell/services'
import type { FitSound } from './fit-calls'
import { checkSounds, headStages, type Outcome, outcomeOf, outcomeView } from './outcome'
import type { FitEntry, FitJournal, FitState, StoredCheck } from './stored-fit'

/** Equal steps from ahead to the left ear. A wrong head size makes the last ones crowd, or fall short. */
const WALK_DEG = [0, 30, 60, 90]
const SET_UP = ['eq', 'headphones', 'level', 'hearing', 'head'] as const

/** A guided fit: the set-up, the practice, the probes, the result, and its blind check. */
export class GuidedFit extends Session<FitStep, FitSound> {
  private outcome: Outcome | null = null
  private head: FitHead
  private highestHz: number | null
  /** How many practice trials are answered, while they last. */
  private practice: number | null = null
  private probe: Probe | null = null
  private consistency: Consistency | null = null

  constructor(
    private readonly services: Pick<Services, 'playback' | 'jobs' | 'jobWorker' | 'document'>,
    private readonly stored: FitJournal,
  ) {
    const render = (sound: FitSound): Promise<StereoSound> => services.jobWorker.calls.renderFitSound(sound)
    super(new TrialPlayer(services.playback, render), 'eq', SET_UP)
    this.head = stored.state.head
    this.highestHz = stored.state.highestHz
  }

  /** What Keep would do, while the result is on show. */
  get offered(): Outcome | null {
    return this.step === 'result' && !this.closed ? this.outcome : null
  }

  get view(): FitSessionView {
    const { step, turn, head, message, outcome, check, practice, highestHz, tonesHz } = this
    const { state } = this.stored
    const sounding = this.player.sounding !== null
    return {
      step,
      turn,
      head,
      message,
      sounding,
      hearing: { highestHz, tonesHz, unheard: step === 'hearing' && this.heard && !sounding },
      practice: practice !== null ? 'running' : this.offersPractice ? 'offered' : null,
      checking: check !== null,
      done: practice ?? (check?.answersDeg ?? state.trials).length,
      total: practice !== null ? PRACTICE_TRIALS : (check?.wanted ?? state.wanted),
      answers: state.trials.length,
      skipped: state.skipped,
      canGoBack: this.canGoBack && !check,
      canAnswer: this.heard && !this.busy,
      canTakeBack: this.canTakeBack,
      consistency: step === 'trial' ? null : this.consistency,
      outcome: outcome && outcomeView(outcome, state, step === 'result'),
    }
  }

  async play(): Promise<void> {
    if (this.busy) return
    if (this.step === 'headphones') return this.playEarCheck()
    if (this.step === 'hearing') this.enter('hearing')
    const { wanted } = this
    if (wanted) await this.sound('main', wanted, LEAD_SECONDS)
  }

  /** The listener has heard the beeps that are playing. */
  markHearing(): void {
    if (this.step !== 'hearing' || !this.player.sounding) return
    const hz = toneHeardAt(this.tonesHz, this.services.playback.meters.positionSeconds)
    if (hz !== null) this.setHearing(hz)
  }

  setHearing(highestHz: number | null): void {
    if (this.step !== 'hearing') return
    this.highestHz = highestHz
    this.enter('hearing')
  }

  setHead(head: FitHead): void {
    if (this.step !== 'head') return
    this.head = head
    this.enter('head')
  }

  async proceed(): Promise<void> {
    const { step, head, highestHz } = this
    if (step === 'eq') this.enter('headphones')
    else if (step === 'headphones') this.enter('level')
    else if (step === 'level') this.enter('hearing')
    else if (step === 'hearing') await this.work(() => this.change({ highestHz }).then(() => 'head'), step)
    else if (step === 'head')
      await this.advanceAfter('ready', async () => {
        await this.services.jobWorker.calls.checkFittable(headStages(head))
        await this.change({ head })
      })
    else if (step === 'ready' || step === 'paused') await this.advanceAfter('trial')
  }

  /** Past the set-up, for a fit that has all its answers. */
  showResult(): Promise<void> {
    return this.advanceAfter('ready')
  }

  async practise(): Promise<void> {
    if (this.step !== 'ready' || !this.offersPractice) return
    await this.advanceAfter('trial', async () => {
      await this.change({ practised: true })
      this.practice = 0
    })
  }

  /** Null is "inside my head". */
  async answer(turn: number, polarDeg: number | null): Promise<void> {
    const { probe, check, practice } = this
    if (this.step !== 'trial' || turn !== this.turn || !this.heard) return
    const answerDeg = polarDeg === null ? null : wrapPolarDeg(polarDeg)
    if (practice !== null) await this.practiseAt(practice + 1)
    else if (check) await this.record({ checkAnswerDeg: answerDeg }, 'trial')
    else if (probe)
      await this.record(answerDeg === null ? { insideHead: probe } : { trial: { probe, answerDeg } }, 'trial')
  }

  /** Asks the last trial again. */
  async takeBack(turn: number): Promise<void> {
    if (turn !== this.turn || !this.canTakeBack) return
    if (this.practice !== null) await this.practiseAt(this.practice - 1)
    else await this.advanceAfter('trial', () => this.stored.takeBack())
  }

  async finish(): Promise<void> {
    const { check } = this
    if (this.practice !== null) return this.practiseAt(PRACTICE_TRIALS)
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
    if (!this.offered) return
    const check = { seed: randomInt(2 ** 32), of: this.offered.hash, answersDeg: [], wanted: CHECK_TRIALS }
    await this.record({ change: { check } }, 'ready')
  }

  /** The music plays on through it. */
  async choose(choices: Partial<Pick<FitState, 'enhanced' | 'corrected'>>): Promise<void> {
    const { offered } = this
    if (!offered) return
    await this.workInPlace(async () => {
      await this.change(choices)
      this.outcome = outcomeOf(this.services.document.project, this.stored.state, offered.estimate)
    })
  }

  protected onEnter(): void {
    if (this.step === 'trial') void this.play()
  }

  private get check(): StoredCheck | null {
    const { check } = this.stored.state
    return check && check.of === this.outcome?.hash ? check : null
  }

  private get offersPractice(): boolean {
    const { practised, trials, skipped } = this.stored.state
    return !practised && trials.length + skipped === 0 && !this.check
  }

  private get canTakeBack(): boolean {
    const { step, practice } = this
    const last = this.stored.lastAnswer
    if (step !== 'trial' && step !== 'paused' && step !== 'result') return false
    if (practice !== null) return practice > 0
    return last !== null && 'checkAnswerDeg' in last === (this.check !== null)
  }

  private get tonesHz(): number[] {
    return hearingTonesHz(this.services.playback.status.stream?.sampleRateHz ?? TEST_RATE_HZ)
  }

  private get wanted(): FitSound | null {
    const { step, probe, check, outcome, tonesHz } = this
    const through = (azimuthsDeg: number[]): FitSound => ({
      stack: withStages(this.services.document.project.stack, headStages(this.head)),
      directions: azimuthsDeg.map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
      noiseSeed: 1,
    })
    if (step === 'level') return through([0, 0, 0])
    if (step === 'hearing') return tonesHz.length > 0 ? { tonesHz } : null
    if (step === 'head') return through(WALK_DEG)
    if (step !== 'trial') return null
    if (check && outcome) return checkSounds(outcome, check)[0]
    return probe && { probe, noiseSeed: (this.seed + this.stored.state.trials.length) >>> 0 }
  }

  /** The fitter offers one probe until it is answered, so a skip and each practice trial move to another seed. */
  private get seed(): number {
    const { seed, skipped } = this.stored.state
    return (this.practice === null ? seed + skipped : seed - 1 - this.practice) >>> 0
  }

  private practiseAt(done: number): Promise<void> {
    const isOver = done >= PRACTICE_TRIALS
    return this.advanceAfter(isOver ? 'ready' : 'trial', () => void (this.practice = isOver ? null : done))
  }

  private async change(change: Extract<FitEntry, { change: unknown }>['change']): Promise<void> {
    const { state } = this.stored
    if (!isDeepStrictEqual({ ...state, ...change }, state)) await this.stored.add({ change })
  }

  private record(entry: FitEntry, asking: FitStep): Promise<void> {
    return this.advanceAfter(asking, () => this.stored.add(entry))
  }

  /** Between two trials the page stays as it is. Anywhere else it shows that there is work. */
  private async advanceAfter(asking: FitStep, first?: () => Promise<void> | void): Promise<void> {
    if (this.busy) return
    const from = this.step
    const task = async (): Promise<FitStep> => {
      await first?.()
      return this.advance(asking)
    }
    if (from !== 'trial' || asking !== 'trial') this.enter('working')
    await this.work(task, from === 'head' ? from : 'paused')
  }

  /** Prepares whatever the stored state calls for. Returns `asking` while there are trials to answer. */
  private async advance(asking: FitStep): Promise<FitStep> {
    const { jobs, jobWorker, document } = this.services
    const { state, takenBack } = this.stored
    const known = { trials: state.trials, highestHz: state.highestHz ?? undefined }
    if (state.trials.length < state.wanted) {
      this.outcome = null
      const next = await jobWorker.calls.nextProbe({ ...known, seed: this.seed })
      this.probe = (this.practice === null && probeOf(takenBack)) || next.probe
      this.consistency = next.consistency
      return asking
    }
    if (!this.outcome) {
      this.enter('working')
      const estimate = await jobs.run('Fitting your answers', (ticket) =>
        jobWorker.calls.fitEstimate(known, ticket),
      )
      this.consistency = estimate.result.consistency
      this.outcome = outcomeOf(document.project, state, estimate)
    }
    const sounds = this.check ? checkSounds(this.outcome, this.check) : []
    // Made ahead, so that the wait for a sound never tells which set it is heard through.
    const [present] = sounds.slice(0, 2).map((sound) => this.player.prepare(sound))
    await present
    return sounds.length > 0 ? asking : 'result'
  }
}

function probeOf(entry: FitEntry | null): Probe | null {
  if (entry && 'trial' in entry) return entry.trial.probe
  return entry && 'insideHead' in entry ? entry.insideHead : null
}
