import type { TestSessionView, TestStep } from '../../../shared/ipc/test-session'
import { referenceSecondsOf } from '../../../shared/listening/after-reference'
import type { Answer, Response, Run, Trial } from '../../../shared/listening/run'
import { onsetSecondsOf } from '../../../shared/listening/stimuli/stimuli'
import {
  isAnswerTo,
  pendingTrials,
  planPractice,
  secondsPerTrial,
  trialCount,
} from '../../../shared/listening/trials'
import { Refusal } from '../../../shared/refusal'
import type { StereoSound } from '../../../shared/render/plan'
import { Session } from '../../session/session'
import { type SoundName, TrialPlayer } from '../../session/trial-player'
import type { Services } from '../../shell/services'
import type { StoredTest, TestJournal } from './stored-test'

/** What the listener has done with the present trial. */
interface Hearing {
  heard: Set<SoundName>
  /** When the response time would have begun, had there been no pause. */
  onsetMs: number | null
  pausedAtMs: number | null
  /** The pause came from a fault, and not from the listener. */
  cutOff: boolean
}

const unheard = (): Hearing => ({ heard: new Set(), onsetMs: null, pausedAtMs: null, cutOff: false })

const ABX_SOUNDS: readonly SoundName[] = ['A', 'B', 'X']

/** A listening test: practice, then the protocol's trials in an order of its own. */
export class TestSession extends Session<TestStep, Trial> {
  /** As it was when this session began. */
  readonly test: StoredTest
  isPrepared = false
  /** The trials still to be answered. */
  private pending: Trial[]
  private readonly practice: Trial[]
  private practised: number
  private hearing = unheard()
  private replays = 0

  /** The journal holds the answers given before a restart. */
  constructor(
    private readonly services: Pick<Services, 'playback' | 'jobs' | 'jobWorker' | 'document'>,
    readonly journal: TestJournal,
    private readonly greeting: string | null,
    private readonly onComplete: () => void,
  ) {
    const test = journal.state
    const render = (trial: Trial): Promise<StereoSound> => services.jobWorker.calls.renderTrial(test, trial)
    super(new TrialPlayer(services.playback, render), 'preparing', ['headphones', 'level'])
    const { protocol, seed, answers } = test.run
    this.test = test
    this.pending = pendingTrials(test.run, test.takenBackAt)
    this.practice = planPractice(protocol, seed)
    this.practised = answers.length > 0 ? this.practice.length : 0
  }

  get view(): TestSessionView {
    const { protocol, listener } = this.run
    const { title, question, answer, positions, mostReplays } = protocol
    const { step, turn, heard: canAnswer, canGoBack, message } = this
    const practising = step === 'practice'
    return {
      step,
      title,
      question,
      listener,
      answer,
      turn,
      canAnswer,
      canGoBack,
      canTakeBack: this.canTakeBack,
      sounding: this.player.sounding,
      message,
      choices: answer.kind === 'choice' || answer.kind === 'elevation' ? positions : [],
      done: practising ? this.practised : this.answers.length,
      total: practising ? this.practice.length : trialCount(protocol),
      secondsLeft: this.pending.length * secondsPerTrial(protocol),
      replaysLeft: mostReplays === null || !this.asking ? null : Math.max(0, mostReplays - this.replays),
      intended:
        answer.kind === 'rating' && answer.tellsTarget && this.asking
          ? (this.upcoming[0]?.target ?? null)
          : null,
    }
  }

  /** Returns why the sounds cannot be rendered, if they cannot. The listener can then try again from `paused`. */
  async prepare(): Promise<Error | null> {
    const { jobs, jobWorker } = this.services
    let failure: Error | null = null
    this.step = 'preparing'
    const task = async (): Promise<TestStep> => {
      await jobs
        .run('Preparing the test', (ticket) => jobWorker.calls.prepareTest(this.test, ticket))
        .catch((error: Error) => Promise.reject((failure = error)))
      this.isPrepared = true
      return this.isComplete ? 'ending' : 'headphones'
    }
    await this.work(task, 'paused', (problem) => `${problem} The answers so far are safe.`)
    if (this.isPrepared && !this.closed) this.message = this.greeting
    return failure
  }

  async play(wanted: SoundName | 'none' = 'main'): Promise<void> {
    if (wanted === 'none') return this.player.stop()
    if (this.step === 'headphones') return this.playEarCheck()
    if (this.step === 'level') {
      const [example] = planPractice({ ...this.run.protocol, practiceTrials: 1 }, this.run.seed)
      return this.soundTrial('main', { ...example, roveDb: 0 })
    }
    if (!this.asking || this.busy) return
    const sound = !this.isAbx ? 'main' : wanted === 'main' ? 'X' : wanted
    if (this.loops && sound === this.player.sounding) return
    if (!this.hearing.heard.has(sound) || this.view.replaysLeft !== 0) await this.playTrial(sound)
  }

  async proceed(): Promise<void> {
    if (this.busy || this.closed) return
    const waiting = this.answers.length > 0 ? 'paused' : 'ready'
    if (!this.isPrepared) await this.prepare()
    else if (this.step === 'headphones') this.enter('level')
    else if (this.step === 'level') this.enter(this.practised < this.practice.length ? 'practice' : waiting)
    else if (this.step === 'practice') {
      this.practised = this.practice.length
      this.enter('ready')
    } else if (this.step === 'ready') this.enter('trial')
    else if (this.step === 'paused') this.resume()
    else if (this.step === 'answered') this.enter('ending')
  }

  async answer(turn: number, response: Response): Promise<void> {
    if (!this.asking || !this.heard || turn !== this.turn) return
    if (!isAnswerTo(this.run.protocol, response))
      throw new Refusal('That is not one of the answers to this test.')
    if (this.step === 'practice')
      return this.enter(++this.practised < this.practice.length ? 'practice' : 'ready')
    const responseSeconds =
      Math.max(0, Math.round(performance.now() - (this.hearing.onsetMs ?? Infinity))) / 1000
    const answer = { trial: this.upcoming[0], response, responseSeconds, replays: this.replays }
    const store = async (): Promise<TestStep> => {
      await this.journal.add({ answer, projectPath: this.services.document.path })
      this.pending = this.pending.slice(1)
      return this.isComplete ? 'answered' : 'trial'
    }
    await this.work(
      store,
      'paused',
      (problem) => `That answer was not stored, so the trial will be asked again. ${problem}`,
    )
  }

  /** The present trial has sounded already, so it goes on as it is. The very last trial goes on as after a pause. */
  async takeBack(turn: number): Promise<void> {
    if (turn !== this.turn || !this.canTakeBack) return
    const { length } = this.pending
    await this.workInPlace(async () => {
      await this.journal.takeBack()
      const { run, takenBackAt } = this.journal.state
      this.pending = pendingTrials(run, takenBackAt)
    })
    if (this.closed || this.pending.length === length) return
    if (this.step === 'answered') {
      this.turn++
      this.resume()
    }
    if (length > 0) this.message = 'Taken back. That trial will come again later.'
    this.prepareUpcoming()
  }

  override pause(message: string | null = null): void {
    if (this.closed) return
    this.hearing.pausedAtMs ??= performance.now()
    this.hearing.cutOff ||= message !== null
    super.pause(message)
    if (this.step !== 'practice' || message) return
    this.step = 'level'
    this.message = 'Practice is paused. It goes on once you confirm the level.'
  }

  override close(): Promise<void> {
    this.step = 'ending'
    return super.close()
  }

  protected onEnter(): void {
    if (this.step === 'answered') {
      this.hearing.pausedAtMs ??= performance.now()
      return
    }
    this.hearing = unheard()
    this.replays = 0
    if (this.step === 'ending') return this.onComplete()
    if (this.asking && !this.isAbx) void this.playTrial('main')
    this.prepareUpcoming()
  }

  /** Sounds are made ahead, and both of ABX's, so that the wait for one says nothing about it. */
  private prepareUpcoming(): void {
    for (const trial of this.upcoming.slice(0, 2))
      for (const condition of this.isAbx ? [0, 1] : [trial.condition])
        void this.player.prepare({ ...trial, condition })
  }

  private get run(): Run {
    return this.test.run
  }

  private get answers(): Answer[] {
    return this.journal.state.run.answers
  }

  private get isComplete(): boolean {
    return this.pending.length === 0
  }

  private get canTakeBack(): boolean {
    return (this.step === 'trial' || this.step === 'answered') && !this.busy && !!this.journal.lastAnswer
  }

  private get isAbx(): boolean {
    return this.run.protocol.answer.kind === 'abx'
  }

  /** A loop would get round a limit on replays, so with a limit each of ABX's sounds plays once, from its start. */
  private get loops(): boolean {
    return this.isAbx && this.run.protocol.mostReplays === null
  }

  private get asking(): boolean {
    return this.step === 'practice' || this.step === 'trial'
  }

  /** The present trial first. */
  private get upcoming(): Trial[] {
    return [...this.practice.slice(this.practised), ...this.pending]
  }

  /** A trial that was heard plays again at the cost of a replay, and past the limit only if a fault cut it off. */
  private resume(): void {
    const { hearing } = this
    if (hearing.onsetMs !== null && hearing.pausedAtMs !== null)
      hearing.onsetMs += performance.now() - hearing.pausedAtMs
    this.step = 'trial'
    const plays = !this.isAbx && (!hearing.heard.has('main') || hearing.cutOff || this.view.replaysLeft !== 0)
    Object.assign(hearing, { pausedAtMs: null, cutOff: false })
    this.heard = this.isAbx ? hearing.heard.has('X') : !plays
    this.message = plays || this.isAbx ? null : 'No replay is left, so answer from what you heard.'
    if (plays) void this.playTrial('main')
  }

  private async playTrial(sound: SoundName): Promise<void> {
    const [trial] = this.upcoming
    if (!this.isAbx) return this.soundTrial(sound, trial)
    const whats = [0, 1, trial.condition].map((condition) => ({ ...trial, condition }))
    const place = ABX_SOUNDS.indexOf(sound)
    if (this.loops) return this.soundTrial(sound, trial, { whats, place })
    const { turn } = this
    await Promise.allSettled(whats.map((version) => this.player.prepare(version)))
    if (turn === this.turn && this.asking) await this.soundTrial(sound, whats[place])
  }

  private async soundTrial(
    sound: SoundName,
    trial: Trial,
    among?: { whats: Trial[]; place: number },
  ): Promise<void> {
    const { hearing, player } = this
    const onsetSeconds =
      onsetSecondsOf(this.run.protocol.stimuli[trial.stimulus]) + referenceSecondsOf(this.run.protocol, trial)
    const onHeard = (): void => {
      hearing.heard.add(sound)
      hearing.onsetMs ??= performance.now()
      this.heard = hearing.heard.has('main') || hearing.heard.has('X')
    }
    const started = await this.orPause(
      among
        ? player.playAmong(sound, among, onsetSeconds, onHeard)
        : player.play(sound, trial, onsetSeconds, onHeard),
    )
    if (started && this.asking && hearing.heard.has(sound)) this.replays++
  }
}
