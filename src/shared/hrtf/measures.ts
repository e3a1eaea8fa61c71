import { TWELVE_POINTS, valueBetweenBins } from '../dsp/between-bins'
import { powerToDb } from '../dsp/decibels'
import {
  energyOf,
  multiplyInto,
  newSpectrum,
  nextPowerOfTwo,
  signalInto,
  spectrumInto,
  type Spectrum,
} from '../dsp/fft'
import { onsetFrames } from '../dsp/onset'
import { keptBySize } from '../dsp/scratch'
import { mapEars, type HrirPair } from './hrtf-set'

const ITD_BAND_HZ = 1500
/** A peak this far from the difference in onsets counts 1/e of its height. None farther off is considered. */
const ITD_SEARCH_SECONDS = 0.0009
/** −200 dB stands for silence, so that plots and differences stay finite. */
const POWER_FLOOR = 1e-20

const buffers = keptBySize((size) => ({
  ...mapEars(() => newSpectrum(size)),
  signal: new Float64Array(size),
}))

/**
 * Delay between the ears, positive when the left leads: the peak of the cross-correlation up to 1.5 kHz,
 * refined below one sample. Of peaks that are nearly as high as each other, as in a set with little bass, the
 * one near the difference in onsets wins. Negating both ears changes nothing. Zero if an ear is silent.
 */
export function estimateItdSeconds(pair: HrirPair, sampleRateHz: number): number {
  const size = nextPowerOfTwo(Math.max(2 * pair.left.length, sampleRateHz / 50))
  const kept = buffers(size)
  const { left, right } = mapEars((ear) => spectrumInto(pair[ear], kept[ear]))
  const onsetLag = Math.round(onsetFrames(right) - onsetFrames(left))
  if (Number.isNaN(onsetLag)) return 0

  // The bin on the band's edge counts in part, so that the result does not depend on rate or length.
  const edgeBin = (ITD_BAND_HZ / sampleRateHz) * size
  for (let bin = 0; bin < left.re.length; bin++) {
    const share = Math.min(1, Math.max(0, edgeBin - bin + 0.5))
    left.re[bin] *= share
    left.im[bin] *= -share
  }
  const correlation = signalInto(multiplyInto(right, left), kept.signal)
  const at = (lag: number): number => correlation[(lag + 2 * size) % size]
  const reach = Math.ceil(ITD_SEARCH_SECONDS * sampleRateHz)
  const score = (lag: number): number => at(lag) * Math.exp(-(((lag - onsetLag) / reach) ** 2))
  let peak: number | undefined
  for (let lag = onsetLag - reach; lag <= onsetLag + reach; lag++) {
    const isPeak = at(lag) > at(lag - 1) && at(lag) >= at(lag + 1)
    if (isPeak && (peak === undefined || score(lag) > score(peak))) peak = lag
  }
  if (peak === undefined) return onsetLag / sampleRateHz
  const [before, top, after] = [at(peak - 1), at(peak), at(peak + 1)]
  return (peak + (before - after) / (2 * (before - 2 * top + after))) / sampleRateHz
}

/** Broadband level difference, positive when the left ear is louder. */
export function ildDb({ left, right }: HrirPair): number {
  return powerToDb(Math.max(POWER_FLOOR, energyOf(left)) / Math.max(POWER_FLOOR, energyOf(right)))
}

/** Unsmoothed, to about 110 dB below the peak, and never under −200 dB. NaN above Nyquist. */
export function magnitudeDbAt(
  response: ArrayLike<number>,
  sampleRateHz: number,
  frequenciesHz: ArrayLike<number>,
): Float32Array {
  // Padded and centred on time zero, a response has a spectrum smooth enough to read between its bins.
  const size = nextPowerOfTwo(Math.max(32, 4 * response.length))
  const { left: spectrum, signal } = buffers(size)
  const centred = signal.fill(0)
  const start = size - Math.floor(response.length / 2)
  for (let tap = 0; tap < response.length; tap++) centred[(start + tap) % size] = response[tap]
  spectrumInto(centred, spectrum)
  return Float32Array.from(frequenciesHz, (frequencyHz) =>
    frequencyHz > sampleRateHz / 2
      ? NaN
      : powerToDb(Math.max(POWER_FLOOR, powerBetweenBins(spectrum, (frequencyHz / sampleRateHz) * size))),
  )
}

function powerBetweenBins(spectrum: Spectrum, position: number): number {
  const [re, im] = valueBetweenBins(spectrum, position, TWELVE_POINTS)
  return re * re + im * im
}
