const AUDIBLE_SONE = 0.1

/**
 * Which frames enter the averages. They run from the reference's first active frame to its last. A stream cannot
 * know that a frame is the last, so sums run on through quiet frames, and are kept only at each active one.
 */
export class FrameSelection {
  /** Whether the current frame is at or after the first active one. */
  started = false
  private frame = -1
  private firstAudibleFrame = -1

  /** The standard's 0.5 s and 50 ms, in frames: 24 and 3 for the FFT model, 125 and 13 for the filter bank. */
  constructor(
    private readonly settlingFrames: number,
    private readonly loudnessDelayFrames: number,
  ) {}

  nextFrame(active: boolean): void {
    this.frame++
    this.started ||= active
  }

  get awaitsLoudness(): boolean {
    return this.firstAudibleFrame < 0
  }

  /** While `awaitsLoudness`, call this for each channel of each frame. */
  noteLoudness(referenceSone: number, testSone: number): void {
    if (referenceSone > AUDIBLE_SONE && testSone > AUDIBLE_SONE) this.firstAudibleFrame = this.frame
  }

  /** The frame counts for modulation. The delay runs from the start of the file, as in GstPEAQ. */
  get settled(): boolean {
    return this.started && this.frame >= this.settlingFrames
  }

  /** The frame counts for noise loudness. */
  get audible(): boolean {
    return (
      this.settled && !this.awaitsLoudness && this.frame >= this.firstAudibleFrame + this.loudnessDelayFrames
    )
  }
}

/** Why a pair has no grade: each cause leaves one of the averages without frames. */
export const NO_GRADE = {
  silent: 'the reference is silent or very quiet',
  short: 'the sound ends within about 0.6 s of the start, before PEAQ has settled',
  inaudible: 'the two signals are never audible together',
  weak: 'neither signal has enough energy',
  narrow:
    "the reference above 8.1 kHz never stands 10 dB over the test signal's floor above 21.6 kHz, as with a dull sound or heavy added noise",
} as const

export interface NoGrade {
  readonly reason: string
}
