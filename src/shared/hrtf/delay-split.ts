import { energyOf, magnitudeOf, multiplyInto, nextPowerOfTwo, signalOf, spectrumOf } from '../dsp/fft'
import { minimumPhaseOf } from '../dsp/minimum-phase'
import { onsetOfResponse } from '../dsp/onset'
import { spreadSample } from './grid'
import { boundedItdSeconds } from './head'
import { type Ear, EARS, type HrirPair, type HrtfView, mapEars } from './hrtf-set'
import { estimateItdSeconds } from './measures'

const DELAY_BAND_HZ = 1500
const SEARCH_SECONDS = 0.001
const POLARITY_DIRECTIONS = 32

export interface DelaySplit {
  readonly minimumPhase: HrirPair
  /** Fractional. It can be slightly negative in a set whose responses start at tap 0. */
  readonly delayFrames: Readonly<Record<Ear, number>>
}

function minimumPhasePart(response: Float64Array, taps: number): Float64Array {
  // A long tail, such as the bass stage's, has little of the fine detail that makes a cepstrum alias.
  const size = Math.max(4096, 8 * Math.min(response.length, 4 * taps), 2 * response.length)
  return minimumPhaseOf(magnitudeOf(response, nextPowerOfTwo(size)), taps)
}

/** The highest peak near the onset of the low-band correlation between a response and its minimum-phase part. */
function peakOf(
  response: Float64Array,
  part: Float64Array,
  sampleRateHz: number,
  sign: number,
): { height: number; lagFrames: number } {
  const onset = Math.round(onsetOfResponse(response))
  if (Number.isNaN(onset)) return { height: 0, lagFrames: 0 }
  const size = nextPowerOfTwo(Math.max(4096, response.length + part.length))
  const weights = spectrumOf(part, size)
  for (let bin = 0; bin < weights.re.length; bin++) {
    const gain = (bin * sampleRateHz) / size <= DELAY_BAND_HZ ? sign : 0
    weights.re[bin] *= gain
    weights.im[bin] *= -gain
  }
  const correlation = signalOf(multiplyInto(weights, spectrumOf(response, size)))
  const at = (lag: number): number => correlation[(lag + size) % size]
  const reach = Math.ceil(SEARCH_SECONDS * sampleRateHz)
  let lag = onset
  for (let other = onset - reach; other <= onset + reach; other++) if (at(other) > at(lag)) lag = other
  const [before, height, after] = [at(lag - 1), at(lag), at(lag + 1)]
  const isPeak = height > before && height > after
  return { height, lagFrames: lag + (isPeak ? (before - after) / (2 * (before - 2 * height + after)) : 0) }
}

/** −1 for a set that was published inverted. Decided once, because single responses can mislead. */
export function polarityOf(view: HrtfView): 1 | -1 {
  const sample = spreadSample(view.positions)
  const stride = Math.ceil(sample.length / POLARITY_DIRECTIONS)
  let balance = 0
  for (let at = 0; at < sample.length; at += stride)
    for (const ear of EARS) {
      const response = view.pair(sample[at].index)[ear]
      const part = minimumPhasePart(response, view.taps)
      for (const sign of [1, -1]) balance += sign * peakOf(response, part, view.sampleRateHz, sign).height
    }
  return balance < 0 ? -1 : 1
}

/**
 * Each ear as a minimum-phase response of `taps` and a delay. The louder ear's delay is measured, and the
 * other's is set so that the rebuilt pair has the measured ITD. The parts are upright whatever the polarity.
 */
export function splitDelay(pair: HrirPair, sampleRateHz: number, polarity: 1 | -1, taps: number): DelaySplit {
  const minimumPhase = mapEars((ear) => minimumPhasePart(pair[ear], taps))
  const louder = energyOf(pair.left) >= energyOf(pair.right) ? 'left' : 'right'
  const { lagFrames } = peakOf(pair[louder], minimumPhase[louder], sampleRateHz, polarity)
  const gapFrames =
    sampleRateHz * (boundedItdSeconds(pair, sampleRateHz) - estimateItdSeconds(minimumPhase, sampleRateHz))
  const left = louder === 'left' ? lagFrames : lagFrames - gapFrames
  return { minimumPhase, delayFrames: { left, right: left + gapFrames } }
}
