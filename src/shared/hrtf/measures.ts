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
import { directSoundOf } from './direct-sound'
import { mapEars, type HrirPair } from './hrtf-set'

const ITD_BAND_HZ = 1500
/** A peak this far from the difference in onsets counts 1/e of its height. None farther off is considered. */
const ITD_SEARCH_SECONDS = 0.0009
/** A peak this near the difference in onsets has not slipped a cycle. */
const TRUSTED_SECONDS = 0.0002
/** Every rig measures this band well, and the pinna hardly turns its phase. */
const MID_BAND_HZ = { from: 600, to: 4000 }
/** −200 dB stands for silence, so that plots and differences stay finite. */
const POWER_FLOOR = 1e-20

const buffers = keptBySize((size) => ({
  ...mapEars(() => newSpectrum(size)),
  signal: new Float64Array(size),
}))

/**
 * Delay between the ears, positive when the left leads: the peak of the cross-correlation up to 1.5 kHz,
 * refined below one sample. Where the bass is mostly noise, a peak a cycle away can be the highest, above all
 * after a boost. So a peak far from the difference in onsets yields to the one that the mid band points at.
 * Negating both ears changes nothing. Zero if an ear is silent.
 */
export function estimateItdSeconds(pair: HrirPair, sampleRateHz: number): number {
  const size = nextPowerOfTwo(Math.max(2 * pair.left.length, sampleRateHz / 50))
  const kept = buffers(size)
  const { left, right } = mapEars((ear) => spectrumInto(pair[ear], kept[ear]))
  const onsetLag = Math.round(onsetFrames(right) - onsetFrames(left))
  if (Number.isNaN(onsetLag)) return 0
  for (let bin = 0; bin < left.im.length; bin++) left.im[bin] *= -1
  const cross = multiplyInto(right, left)
  const reach = Math.ceil(ITD_SEARCH_SECONDS * sampleRateHz)
  const binHz = sampleRateHz / size
  const score = ({ lag, height }: Peak): number => height * Math.exp(-(((lag - onsetLag) / reach) ** 2))

  // The bin on the band's edge counts in part, so that the result does not depend on rate or length.
  const lowBand = (bin: number): number => Math.min(1, Math.max(0, ITD_BAND_HZ / binHz - bin + 0.5))
  const peaks = correlationPeaks(cross, lowBand, onsetLag, reach)
  if (peaks.length === 0) return onsetLag / sampleRateHz
  const highest = bestOf(peaks, score)
  if (Math.abs(highest.lag - onsetLag) < TRUSTED_SECONDS * sampleRateHz) return highest.fineLag / sampleRateHz

  // Every bin counts alike, so no equaliser that serves both ears can move this peak.
  const midBand = (bin: number): number =>
    bin * binHz < MID_BAND_HZ.from || bin * binHz > MID_BAND_HZ.to
      ? 0
      : 1 / (Math.hypot(cross.re[bin], cross.im[bin]) || Infinity)
  const pointers = correlationPeaks(cross, midBand, onsetLag, reach)
  const pointedLag = (pointers.length > 0 ? bestOf(pointers, score) : highest).lag
  return bestOf(peaks, ({ lag }) => -Math.abs(lag - pointedLag)).fineLag / sampleRateHz
}

/** The ITD that is shown and checked: a room's reflections play no part in it. */
export function directItdSeconds(pair: HrirPair, sampleRateHz: number): number {
  return estimateItdSeconds(directSoundOf(pair, sampleRateHz), sampleRateHz)
}

/** Lags are in frames. */
interface Peak {
  readonly lag: number
  readonly fineLag: number
  readonly height: number
}

function correlationPeaks(
  cross: Spectrum,
  weightAt: (bin: number) => number,
  centreLag: number,
  reach: number,
): Peak[] {
  const size = 2 * (cross.re.length - 1)
  const { left: weighted, signal } = buffers(size)
  for (let bin = 0; bin < cross.re.length; bin++) {
    const weight = weightAt(bin)
    weighted.re[bin] = weight * cross.re[bin]
    weighted.im[bin] = weight * cross.im[bin]
  }
  signalInto(weighted, signal)
  const at = (lag: number): number => signal[(lag + 2 * size) % size]
  const peaks: Peak[] = []
  for (let lag = centreLag - reach; lag <= centreLag + reach; lag++) {
    const [before, height, after] = [at(lag - 1), at(lag), at(lag + 1)]
    if (height > before && height >= after)
      peaks.push({ lag, height, fineLag: lag + (before - after) / (2 * (before - 2 * height + after)) })
  }
  return peaks
}

function bestOf(peaks: readonly Peak[], merit: (peak: Peak) => number): Peak {
  return peaks.reduce((best, peak) => (merit(peak) > merit(best) ? peak : best))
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
