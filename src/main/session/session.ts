import { describeFailure } from '../state/notices'
import { Cancelled } from '../workers/ticket'
import { EarCheck, type Side } from './ear-check'
import type { SoundName, TrialPlayer } from './trial-player'

/** The steps that every session has. */
type CommonStep = 'headphones' | 'level' | 'ready' | 'trial' | 'paused'

/**
 * Leads a listener through the checks and on to blind trials. It alone knows what is played, and no view tells it.
 * `SessionShell` makes its fields reactive, so replace a field's value and never change it in place.
 */
export abstract class Session<Step extends string = string, What = unknown> {
  protected message: string | null = null
  /** Goes back with each answer, so that a double click cannot answer the next trial. */
  protected turn = 0
  /** Whether the step's sound has been heard. */
  protected heard = false
  protected busy: Promise<void> | null = null
  protected closed = false
  private ears = new EarCheck()

  /** `setUp` lists the steps before the trials, in order. */
  constructor(
    readonly player: TrialPlayer<What>,
    protected step: Step | CommonStep,
    private readonly setUp: readonly (Step | CommonStep)[],
  ) {}

  /** Plays the step's sound, or the trial again. */
  abstract play(): Promise<void>

  /** Called when a step or a trial begins. */
  protected abstract onEnter(): void

  protected get canGoBack(): boolean {
    return !this.busy && this.stepBefore !== undefined
  }

  answerHeadphones(side: Side): void {
    if (this.step !== 'headphones' || !this.heard) return
    const { step, message, playsOn } = this.ears.answer(side)
    this.enter(step, message)
    if (playsOn) void this.play()
  }

  /** To the set-up step before this one. No answer is taken back. */
  back(): void {
    const { stepBefore } = this
    if (this.busy || !stepBefore) return
    this.ears = new EarCheck()
    this.enter(stepBefore)
  }

  pause(message: string | null = null): void {
    if (this.closed) return
    if (this.step === 'trial') this.step = 'paused'
    this.message = message
    this.silence()
  }

  /** Takes no more answers. Resolves once the last is stored. */
  async close(): Promise<void> {
    this.closed = true
    this.silence()
    await this.busy
  }

  protected async playEarCheck(): Promise<void> {
    await this.sound('main', this.ears.side, 0)
  }

  /** False if it never started. `onHeard` follows at its onset, unless a stop or another sound comes first. */
  protected sound(
    name: SoundName,
    what: What | Side,
    onsetSeconds: number,
    onHeard = (): unknown => (this.heard = true),
  ): Promise<boolean> {
    return this.orPause(this.player.play(name, what, onsetSeconds, onHeard))
  }

  /** A sound that cannot start pauses the session, with the reason. */
  protected async orPause(starting: Promise<boolean>): Promise<boolean> {
    try {
      return await starting
    } catch (error) {
      this.pause(describeFailure(error))
      return false
    }
  }

  protected enter(step: Step | CommonStep, message: string | null = null): void {
    if (this.closed) return
    this.step = step
    this.message = message
    this.turn++
    this.silence()
    this.onEnter()
  }

  /** One thing at a time, and then the step that it returns. After a failure the listener can try again from `fallback`. */
  protected async work(
    task: () => Promise<Step | CommonStep>,
    fallback: Step | CommonStep = 'paused',
    words = (problem: string): string => problem,
  ): Promise<void> {
    if (this.busy || this.closed) return
    const from = this.step
    this.silence()
    this.busy = task().then(
      (step) => {
        this.busy = null
        const pausedMeanwhile = from === 'trial' && this.step === 'paused' && step === 'trial'
        this.enter(pausedMeanwhile ? 'paused' : step)
      },
      (error: unknown) => {
        this.busy = null
        if (!this.closed) this.step = fallback
        this.pause(error instanceof Cancelled ? null : words(describeFailure(error)))
      },
    )
    await this.busy
  }

  /** The same for a change within a step, which leaves the sound alone. */
  protected async workInPlace(task: () => Promise<void>): Promise<void> {
    if (this.busy || this.closed) return
    const end = (message: string | null): void => {
      this.busy = null
      this.message = message
    }
    this.busy = task().then(
      () => end(null),
      (error: unknown) => end(describeFailure(error)),
    )
    await this.busy
  }

  private get stepBefore(): Step | CommonStep | undefined {
    const { setUp, step } = this
    return step === 'ready' ? setUp.at(-1) : setUp[setUp.indexOf(step) - 1]
  }

  private silence(): void {
    this.heard = false
    this.player.stop()
  }
}
