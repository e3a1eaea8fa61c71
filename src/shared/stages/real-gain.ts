import { nextPowerOfTwo, reshaped } from '../dsp/fft'
import { nearestIndex } from '../hrtf/grid'
import { EARS, type HrtfView } from '../hrtf/hrtf-set'

/** A real gain rings before the onset. 32 samples at 44.1 kHz hold that ringing, and 24 nearly do. */
const LEAD_SECONDS = 32 / 44_100
const ENOUGH_LEAD_SECONDS = 24 / 44_100
const SMALLEST_SIZE = 1024
/** The padding holds the curve's ringing, which is no longer for a long response. */
const MOST_PADDING_SECONDS = 0.035
/** `Math.exp` is several times as fast as a power of ten, and this runs for every bin. */
const NEPERS_PER_DB = Math.LN10 / 20

/** Gains in dB at rising frequencies: straight lines between them, and constant beyond the outer ones. */
export interface GainCurve {
  readonly frequenciesHz: ArrayLike<number>
  readonly gainsDb: ArrayLike<number>
}

/** The curve at other rising frequencies. */
export function curveDbAt({ frequenciesHz, gainsDb }: GainCurve, atHz: ArrayLike<number>): Float64Array {
  const last = frequenciesHz.length - 1
  const levelsDb = new Float64Array(atHz.length)
  for (let point = 0, below = 0; point < atHz.length; point++) {
    while (below < last && frequenciesHz[below + 1] <= atHz[point]) below++
    const share = (atHz[point] - frequenciesHz[below]) / (frequenciesHz[below + 1] - frequenciesHz[below])
    levelsDb[point] =
      below === last || share <= 0
        ? gainsDb[below]
        : gainsDb[below] + share * (gainsDb[below + 1] - gainsDb[below])
  }
  return levelsDb
}

/** The first tap within 20 dB of a response's peak, at the sides, ahead and behind. Sound is earliest at the sides. */
function earliestFrame(view: HrtfView): number {
  const starts = [0, 90, 180, 270].flatMap((azimuthDeg) => {
    const pair = view.pair(nearestIndex(view.positions, { azimuthDeg, elevationDeg: 0 }))
    return EARS.map((ear) => {
      const peak = pair[ear].reduce((most, sample) => Math.max(most, Math.abs(sample)), 0)
      return peak > 0 ? pair[ear].findIndex((sample) => Math.abs(sample) >= peak / 10) : Infinity
    })
  })
  return Math.min(...starts)
}

/**
 * Multiplies a set's spectra by real, positive gains, which leaves the phase between the ears alone. A set
 * that starts too early for the ringing, as minimum-phase sets do, is delayed and lengthened as a whole.
 */
export class RealGain {
  readonly taps: number
  readonly addedDelayFrames: number
  private readonly size: number
  private readonly binsHz: Float64Array

  constructor(input: HrtfView) {
    const { sampleRateHz } = input
    const startFrame = earliestFrame(input)
    this.addedDelayFrames =
      startFrame >= ENOUGH_LEAD_SECONDS * sampleRateHz
        ? 0
        : Math.round(LEAD_SECONDS * sampleRateHz) - startFrame
    this.taps = input.taps + this.addedDelayFrames
    const size = (this.size = nextPowerOfTwo(
      Math.max(SMALLEST_SIZE, Math.min(4 * this.taps, this.taps + MOST_PADDING_SECONDS * sampleRateHz)),
    ))
    this.binsHz = new Float64Array(size / 2 + 1).map((_, bin) => (bin * sampleRateHz) / size)
  }

  /** With no curve, or one of 0 dB throughout, the response is only delayed. */
  apply(response: Float64Array, curve: GainCurve | null): Float64Array {
    const delayed = new Float64Array(this.taps)
    delayed.set(response, this.addedDelayFrames)
    if (!curve || Array.from(curve.gainsDb).every((db) => db === 0)) return delayed
    const gainsDb = curveDbAt(curve, this.binsHz)
    return reshaped(delayed, this.size, this.taps, ({ re, im }) => {
      for (let bin = 0; bin < re.length; bin++) {
        const gain = Math.exp(gainsDb[bin] * NEPERS_PER_DB)
        re[bin] *= gain
        im[bin] *= gain
      }
    })
  }
}
