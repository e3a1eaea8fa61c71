import { SincRing } from './sinc-ring'

/** Flat to 0.907 of the lower rate's Nyquist frequency, which is 20 kHz at 44.1 kHz, and 110 dB down from Nyquist on. */
const KERNEL = { reachFrames: 84, cutoff: 0.954, beta: 11.5, phases: 1024 }
const LONGEST_PUSH_FRAMES = 32_768

/** Converts a stream from one sample rate to another. Samples are `[frame][channel]`. */
export class RateConverter {
  readonly delaySeconds: number
  private readonly ring: SincRing
  private readonly step: number
  /** From the read position to the end of what was pushed. */
  private behindFrames = 0

  constructor(
    private readonly channels: number,
    fromHz: number,
    toHz: number,
  ) {
    this.step = fromHz / toHz
    const stretch = Math.max(1, this.step)
    const reachFrames = Math.ceil(KERNEL.reachFrames * stretch)
    this.ring = new SincRing(channels, 4 * LONGEST_PUSH_FRAMES, {
      reachFrames,
      cutoff: KERNEL.cutoff / stretch,
      beta: KERNEL.beta,
      phases: Math.ceil(KERNEL.phases / stretch),
    })
    this.delaySeconds = reachFrames / fromHz
  }

  /** Pull all that is ready before the next push. */
  push(samples: Float32Array): void {
    this.ring.write(samples)
    this.behindFrames += samples.length / this.channels
  }

  /** Fills all of `into`, or returns false if too little has been pushed. */
  pull(into: Float32Array): boolean {
    const frames = into.length / this.channels
    if (this.behindFrames < frames * this.step + this.ring.reachFrames + 1) return false
    this.ring.read(into, frames, this.behindFrames, this.step)
    this.behindFrames -= frames * this.step
    return true
  }
}
