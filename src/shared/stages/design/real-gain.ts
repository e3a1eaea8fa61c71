import { NEPERS_PER_DB } from '../../dsp/decibels'
import { designLoops } from '../../dsp/design-loops'
import { newSpectrum, nextPowerOfTwo, signalInto, spectrumInto } from '../../dsp/fft'
import { keptBySize } from '../../dsp/scratch'
import { largestOf, riseOf } from '../../dsp/vectors'
import { nearestIndex } from '../../hrtf/grid'
import { EARS, type HrtfView } from '../../hrtf/hrtf-set'

/** A real gain rings before the onset. 32 samples at 44.1 kHz hold that ringing, and 24 nearly do. */
const LEAD_SECONDS = 32 / 44_100
const ENOUGH_LEAD_SECONDS = 24 / 44_100
const SMALLEST_SIZE = 1024
/** The padding holds the curve's ringing, which is no longer for a long response. */
const MOST_PADDING_SECONDS = 0.035

const spectra = keptBySize(newSpectrum)

/** Gains in dB at rising frequencies: straight lines between them, and constant beyond the outer ones. */
export interface GainCurve {
  readonly frequenciesHz: ArrayLike<number>
  readonly gainsDb: ArrayLike<number>
}

/** The curve at other rising frequencies. `levelsDb` saves allocating the result. */
export function curveDbAt(
  { frequenciesHz, gainsDb }: GainCurve,
  atHz: ArrayLike<number>,
  levelsDb: Float64Array = new Float64Array(atHz.length),
): Float64Array {
  let point = 0
  for (let above = 0; above < frequenciesHz.length; above++) {
    const below = Math.max(0, above - 1)
    const [fromHz, toHz, fromDb] = [frequenciesHz[below], frequenciesHz[above], gainsDb[below]]
    const slope = toHz > fromHz ? (gainsDb[above] - fromDb) / (toHz - fromHz) : 0
    for (; point < atHz.length && atHz[point] < toHz; point++)
      levelsDb[point] = fromDb + slope * (atHz[point] - fromHz)
  }
  return levelsDb.fill(gainsDb[frequenciesHz.length - 1], point)
}

/** The first tap within 20 dB of a response's peak, at the sides, ahead and behind. Sound is earliest at the sides. */
function earliestFrame(view: HrtfView): number {
  const starts = [0, 90, 180, 270].flatMap((azimuthDeg) => {
    const pair = view.pair(nearestIndex(view.positions, { azimuthDeg, elevationDeg: 0 }))
    return EARS.map((ear) => (largestOf(pair[ear]).height > 0 ? riseOf(pair[ear], 0.1) : Infinity))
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
  private readonly gains: Float64Array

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
    this.gains = new Float64Array(size / 2 + 1)
  }

  /** With no curve, or one of 0 dB throughout, the response is only delayed. */
  apply(response: Float64Array, curve: GainCurve | null): Float64Array {
    const output = new Float64Array(this.taps)
    output.set(response, this.addedDelayFrames)
    if (!curve || Array.from(curve.gainsDb).every((db) => db === 0)) return output
    const gains = designLoops().exp(curveDbAt(curve, this.binsHz, this.gains), NEPERS_PER_DB)
    const spectrum = spectrumInto(output, spectra(this.size))
    const { re, im } = spectrum
    for (let bin = 0; bin < re.length; bin++) {
      re[bin] *= gains[bin]
      im[bin] *= gains[bin]
    }
    return signalInto(spectrum, output)
  }
}
