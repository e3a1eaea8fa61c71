import { magnitudeOf, nextPowerOfTwo } from '../dsp/fft'
import { resampleResponse, resamplingReachFrames } from '../dsp/resample'
import type { Direction } from '../hrtf/direction'
import { EARS, type HrirPair, type HrtfView, mapEars } from '../hrtf/hrtf-set'
import { pairAt } from '../hrtf/interpolation'
import { PEAQ_RATE_HZ } from './peaq/bands'

/** One loudspeaker's responses at 48 kHz, of one length and starting together. */
export interface CellResponses {
  readonly reference: HrirPair
  readonly test: HrirPair
}

export function cellResponses(reference: HrtfView, test: HrtfView, direction: Direction): CellResponses {
  const leadOf = (view: HrtfView): number =>
    Math.max(reference.addedDelayFrames, test.addedDelayFrames) - view.addedDelayFrames
  const taps = Math.max(reference.taps + leadOf(reference), test.taps + leadOf(test))
  // Aligned before resampling, while the lead is still a whole number of samples.
  const aligned = (view: HrtfView): HrirPair => {
    const pair = pairAt(view, direction)
    return mapEars((ear) => {
      const padded = new Float64Array(taps)
      padded.set(pair[ear], leadOf(view))
      return view.sampleRateHz === PEAQ_RATE_HZ
        ? padded
        : resampleResponse(
            padded,
            view.sampleRateHz,
            PEAQ_RATE_HZ,
            resamplingReachFrames(view.sampleRateHz, PEAQ_RATE_HZ),
          )
    })
  }
  return { reference: aligned(reference), test: aligned(test) }
}

/** The RMS change of magnitude in the more changed ear, on a log frequency axis. A quick guess at the damage. */
export function spectralChangeDb(before: HrirPair, after: HrirPair): number {
  const size = nextPowerOfTwo(Math.max(512, before.left.length, after.left.length))
  const changes = EARS.map((ear) => {
    const [was, is] = [magnitudeOf(before[ear], size), magnitudeOf(after[ear], size)]
    let sum = 0
    let weights = 0
    for (let bin = 1; bin < 0.375 * size; bin++) {
      sum += (20 * Math.log10((is[bin] + 1e-12) / (was[bin] + 1e-12))) ** 2 / bin
      weights += 1 / bin
    }
    return Math.sqrt(sum / weights)
  })
  return Math.max(...changes)
}
