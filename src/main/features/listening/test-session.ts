import type { TestSessionView, TestStep } from '../../../shared/ipc/test-page'
import type { Answer, Response, Run, Trial } from '../../../shared/listening/run'
import { onsetSecondsOf } from '../../../shared/listening/stimuli/stimuli'
import { isAnswerTo, planPractice, planTrials, secondsPerTrial } from '../../../shared/listening/trials'
import { Refusal } from '../../../shared/refusal'
import { describeFailure } from '../../state/notices'
import { EarCheck, type Side } from '../../session/ear-check'
import { Sounder } from '../../session/sounder'
import type { TrialPlayer } from '../../session/trial-player'

type Sound = NonNullable<TestSessionView['sounding']>

export interface SessionEvents {
  onChange(): void
  /** The next trial waits for this. */
  store(answer: Answer): Promise<void>
  onComplete(): void
}

/** What the listener has done with the present trial. */
interface Hearing {
  heard: Set<Sound>
  replays: number
  /** When the response time would have begun, had there been no pause. */
  onsetMs: number | null
  pausedAtMs: number | null
}

const unheard = (): Hearing => ({ heard: new Set(), replays: 0, onsetMs: null, pausedAtMs: null })

/** Leads a listener through the checks and the trials. It alone knows the order, and `view` tells none of it. */
export class Session {
  readonly answers: Answer[]
  readonly sounder: Sounder<Sound>
  private readonly trials: Trial[]
  private readonly practice: Trial[]
  private practised: number
  private step: TestStep = 'preparing'
  private readonly ears = new EarCheck()
  private message: string | null = null
  private turn = 0
  private hearing = unheard()
  private canAnswer = false
  private storing: Promise<void> | null = null
  private closed = false

  /** `run` holds the answers given before a restart. */
  constructor(
    private readonly run: Run,
    player: TrialPlayer,
    private readonly events: SessionEvents,
    private readonly greeting: string | null,
  ) {
    this.sounder = new Sounder(player, {
      onChange: events.onChange,
      onFailure: (why): void => this.pause(why),
    })
    this.answers = [...run.answers]
    this.trials = planTrials(run.protocol, run.seed)
    this.practice = planPractice(run.protocol, run.seed)
    this.practised = run.answers.length > 0 ? this.practice.length : 0
  }

  get view(): TestSessionView {
    const { protocol, listener } = this.run
    const { title, question, answer, positions, mostReplays } = protocol
    const { step, turn, canAnswer, message } = this
    const practising = step === 'practice'
    return {
      step,
      title,
      question,
      listener,
      answer,
      turn,
      canAnswer,
      sounding: this.sounder.sounding,
      message,
      choices: answer.kind === 'choice' || answer.kind === 'elevation' ? positions : [],
      done: practising ? this.practised : this.answers.length,
      total: (practising ? this.practice : this.trials).length,
      secondsLeft: (this.trials.length - this.answers.length) * secondsPerTrial(protocol),
      replaysLeft:
        mostReplays === null || !this.asking ? null : Math.max(0, mostReplays - this.hearing.replays),
      intended:
        answer.kind === 'rating' && answer.tellsTarget && this.asking
          ? (this.upcoming[0]?.target ?? null)
          : null,
    }
  }

  /** Call once the sounds can be rendered. */
  begin(): void {
    if (this.answers.length >= this.trials.length) this.events.onComplete()
    else this.enter('headphones', this.greeting)
  }

  async play(wanted: Sound): Promise<void> {
    if (this.step === 'headphones') return this.sound('main', this.ears.side)
    if (this.step === 'level') {
      const [example] = planPractice({ ...this.run.protocol, practiceTrials: 1 }, this.run.seed)
      return this.sound('main', { ...example, roveDb: 0 })
    }
    if (!this.asking || this.storing) return
    const sound = !this.isAbx ? 'main' : wanted === 'main' ? 'X' : wanted
    if (!this.hearing.heard.has(sound) || this.view.replaysLeft !== 0) await this.playTrial(sound)
  }

  answerHeadphones(side: Side): void {
    if (this.step !== 'headphones' || !this.canAnswer) return
    const { step, message, playsOn } = this.ears.answer(side)
    this.enter(step, message)
    if (playsOn) void this.play('main')
  }

  proceed(): void {
    const waiting = this.answers.length > 0 ? 'paused' : 'ready'
    if (this.step === 'headphones') this.enter('level')
    else if (this.step === 'level') this.enter(this.practised < this.practice.length ? 'practice' : waiting)
    else if (this.step === 'practice') {
      this.practised = this.practice.length
      this.enter('ready')
    } else if (this.step === 'ready') this.enter('trial')
    else if (this.step === 'paused' && !this.storing) this.resume()
  }

  async answer(turn: number, response: Response): Promise<void> {
    if (!this.asking || !this.canAnswer || turn !== this.turn) return
    if (!isAnswerTo(this.run.protocol, response))
      throw new Refusal('That is not one of the answers to this test.')
    if (this.step === 'practice')
      return this.enter(++this.practised < this.practice.length ? 'practice' : 'ready')
    const { onsetMs, replays } = this.hearing
    const responseSeconds = Math.max(0, Math.round(performance.now() - (onsetMs ?? Infinity))) / 1000
    this.silence()
    this.storing = this.store({ trial: this.upcoming[0], response, responseSeconds, replays })
    this.events.onChange()
    await this.storing
  }

  pause(message: string | null = null): void {
    if (this.closed) return
    if (this.step === 'trial' || (this.step === 'preparing' && message)) {
      this.step = 'paused'
      this.hearing.pausedAtMs = performance.now()
    }
    this.message = message
    if (this.step === 'practice' && !message) {
      this.step = 'level'
      this.message = 'Practice is paused. It goes on once you confirm the level.'
    }
    this.silence()
    this.events.onChange()
  }

  /** Takes no more answers. Resolves once the last is stored. */
  async close(): Promise<void> {
    this.enter('ending')
    this.closed = true
    await this.storing
  }

  private get isAbx(): boolean {
    return this.run.protocol.answer.kind === 'abx'
  }

  private get asking(): boolean {
    return this.step === 'practice' || this.step === 'trial'
  }

  /** The present trial first. */
  private get upcoming(): Trial[] {
    return [...this.practice.slice(this.practised), ...this.trials.slice(this.answers.length)]
  }

  private async store(answer: Answer): Promise<void> {
    try {
      await this.events.store(answer)
    } catch (error) {
      return this.pause(
        `That answer was not stored, so the trial will be asked again. ${describeFailure(error)}`,
      )
    } finally {
      this.storing = null
    }
    this.answers.push(answer)
    if (this.closed) return
    if (this.answers.length < this.trials.length) this.enter(this.step)
    else this.events.onComplete()
  }

  private enter(step: TestStep, message: string | null = null): void {
    if (this.closed) return
    this.step = step
    this.message = message
    this.turn++
    this.hearing = unheard()
    this.silence()
    this.events.onChange()
    if (this.asking && !this.isAbx) void this.playTrial('main')
    // Both of ABX's sounds are made, so that X never starts sooner for being the one just heard.
    for (const trial of step === 'preparing' || step === 'ending' ? [] : this.upcoming.slice(0, 2))
      for (const condition of this.isAbx ? [0, 1] : [trial.condition])
        void this.sounder.player.prepare({ ...trial, condition })
  }

  /** The trial is played again, and counts as a replay even past the limit. */
  private resume(): void {
    const { hearing } = this
    if (hearing.onsetMs !== null && hearing.pausedAtMs !== null)
      hearing.onsetMs += performance.now() - hearing.pausedAtMs
    this.step = 'trial'
    this.message = null
    this.canAnswer = this.isAbx && hearing.heard.has('X')
    this.events.onChange()
    if (!this.isAbx) void this.playTrial('main')
  }

  private async playTrial(sound: Sound): Promise<void> {
    const [trial] = this.upcoming
    const versions = [0, 1].map((condition) => ({ ...trial, condition }))
    const { turn } = this
    if (this.isAbx) await Promise.allSettled(versions.map((version) => this.sounder.player.prepare(version)))
    if (turn === this.turn && this.asking)
      await this.sound(sound, sound === 'A' ? versions[0] : sound === 'B' ? versions[1] : trial)
  }

  private async sound(sound: Sound, what: Trial | Side): Promise<void> {
    const { hearing } = this
    const onsetSeconds =
      typeof what === 'string' ? 0 : onsetSecondsOf(this.run.protocol.stimuli[what.stimulus])
    const started = await this.sounder.play(sound, what, onsetSeconds, () => {
      hearing.heard.add(sound)
      hearing.onsetMs ??= performance.now()
      this.canAnswer = hearing.heard.has('main') || hearing.heard.has('X')
    })
    if (!started || !this.asking || !hearing.heard.has(sound)) return
    hearing.replays++
    this.events.onChange()
  }

  private silence(): void {
    this.canAnswer = false
    this.sounder.stop()
  }
}
