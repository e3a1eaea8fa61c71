import type { StereoBlock } from '../../dsp/convolution/convolver'
import { dbToGain, gainToDb } from '../../dsp/decibels'
import { Ramp } from '../../dsp/ramp'
import { fadeFramesAt } from '../renderers/renderer'

export const LIMITER_CEILING_DBFS = -1
const LIMITER_DELAY_MS = 1.5
/** Half a cycle at 20 Hz, so that the gain does not ride on a bass note's waveform. */
const HOLD_SECONDS = 0.025
const RELEASE_SECONDS = 0.1
/** The release ends here, 0.001 dB short of unity. */
const RELEASED = 1e-4

/**
 * Keeps samples under the ceiling with one gain for both ears, so the image stays put. Below the ceiling it is an
 * exact delay, and switched off it is no delay either.
 */
export class Limiter {
  readonly latencyFrames: number
  private readonly ceiling = dbToGain(LIMITER_CEILING_DBFS)
  private readonly holdFrames: number
  private readonly release: number
  private readonly share: Ramp
  /** `[frame][ear]` */
  private readonly delayed: Float32Array
  /** A cut is 1 minus a gain. Their mean over the delay reaches each peak's cut just as the peak comes out. */
  private readonly cuts: Float64Array
  private cutSum = 0
  private cut = 0
  private cutsInDelay = 0
  private at = 0
  private heldFrames = 0
  private peak = 0
  private peakBefore = 0
  private leastGain = 1

  constructor(sampleRateHz: number) {
    this.latencyFrames = Math.round((LIMITER_DELAY_MS * sampleRateHz) / 1000)
    this.holdFrames = Math.round(HOLD_SECONDS * sampleRateHz)
    this.release = Math.exp(-1 / (RELEASE_SECONDS * sampleRateHz))
    this.share = new Ramp(0, fadeFramesAt(sampleRateHz))
    this.delayed = new Float32Array(2 * this.latencyFrames)
    this.cuts = new Float64Array(this.latencyFrames)
  }

  /** The latency as it is now switched. */
  get addedFrames(): number {
    return this.share.silent ? 0 : this.latencyFrames
  }

  setEnabled(enabled: boolean): void {
    this.share.glideTo(enabled ? 1 : 0)
  }

  /** The deepest reduction since the last call, as a positive number. */
  takeReductionDb(): number {
    const reductionDb = gainToDb(1 / this.leastGain)
    this.leastGain = 1
    return reductionDb
  }

  /** In place. It follows the signal while it is off too, so that it is ready when switched on. */
  process(block: StereoBlock, frames: number): void {
    const left = block[0]
    const right = block[1]
    const { delayed } = this
    for (let frame = 0; frame < frames; frame++) {
      const gain = this.nextGain(Math.max(Math.abs(left[frame]), Math.abs(right[frame])))
      const limitedLeft = gain * delayed[2 * this.at]
      const limitedRight = gain * delayed[2 * this.at + 1]
      delayed[2 * this.at] = left[frame]
      delayed[2 * this.at + 1] = right[frame]
      if (++this.at === this.latencyFrames) this.at = 0
      const share = this.share.next()
      if (share === 0) continue
      this.leastGain = Math.min(this.leastGain, gain)
      left[frame] = share * limitedLeft + (1 - share) * left[frame]
      right[frame] = share * limitedRight + (1 - share) * right[frame]
    }
  }

  private nextGain(size: number): number {
    if (++this.heldFrames === this.holdFrames) {
      this.peakBefore = this.peak
      this.peak = this.heldFrames = 0
    }
    this.peak = Math.max(this.peak, size)
    const held = Math.max(this.peak, this.peakBefore)
    const released = this.cut > RELEASED ? this.cut * this.release : 0
    this.cut = held > this.ceiling ? Math.max(released, 1 - this.ceiling / held) : released
    this.cutsInDelay += Math.sign(this.cut) - Math.sign(this.cuts[this.at])
    this.cutSum = this.cutsInDelay === 0 ? 0 : this.cutSum + this.cut - this.cuts[this.at]
    this.cuts[this.at] = this.cut
    return Math.max(0, 1 - this.cutSum / this.latencyFrames)
  }
}
