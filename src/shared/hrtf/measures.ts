import { powerToDb } from '../dsp/decibels'
import { energyOf, multiplyInto, nextPowerOfTwo, signalOf, spectrumOf, type Spectrum } from '../dsp/fft'
import { onsetFrames } from '../dsp/onset'
import { mapEars, type HrirPair } from './hrtf-set'

const ITD_BAND_HZ = 1500
const ITD_SEARCH_SECONDS = 0.0005
/** −200 dB stands for silence, so that plots and differences stay finite. */
const POWER_FLOOR = 1e-20

/**
 * Delay between the ears, positive when the left leads: the peak of the cross-correlation up to 1.5 kHz,
 * refined below one sample. It is sought within 0.5 ms of the difference in onsets, so a set with little
 * bass cannot slip a cycle. Negating both ears changes nothing. Zero if an ear is silent.
 */
export function estimateItdSeconds(pair: HrirPair, sampleRateHz: number): number {
  const size = nextPowerOfTwo(Math.max(2 * pair.left.length, sampleRateHz / 50))
  const { left, right } = mapEars((ear) => spectrumOf(pair[ear], size))
  const onsetLag = Math.round(onsetFrames(right) - onsetFrames(left))
  if (Number.isNaN(onsetLag)) return 0

  const bins = Math.floor((ITD_BAND_HZ / sampleRateHz) * size) + 1
  for (let bin = 0; bin < bins; bin++) left.im[bin] = -left.im[bin]
  const cross = multiplyInto(right, left)
  const correlation = signalOf({ re: cross.re.fill(0, bins), im: cross.im.fill(0, bins) })
  const at = (lag: number): number => correlation[(lag + 2 * size) % size]
  const reach = Math.ceil(ITD_SEARCH_SECONDS * sampleRateHz)
  let peak: number | undefined
  for (let lag = onsetLag - reach; lag <= onsetLag + reach; lag++) {
    const isPeak = at(lag) > at(lag - 1) && at(lag) >= at(lag + 1)
    if (isPeak && (peak === undefined || at(lag) > at(peak))) peak = lag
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
  const centred = new Float64Array(size)
  const start = size - Math.floor(response.length / 2)
  for (let tap = 0; tap < response.length; tap++) centred[(start + tap) % size] = response[tap]
  const spectrum = spectrumOf(centred, size)
  return Float32Array.from(frequenciesHz, (frequencyHz) =>
    frequencyHz > sampleRateHz / 2
      ? NaN
      : powerToDb(Math.max(POWER_FLOOR, powerBetweenBins(spectrum, (frequencyHz / sampleRateHz) * size))),
  )
}

/** The barycentric weights of Lagrange interpolation through twelve evenly spaced points. */
const LAGRANGE_WEIGHTS = [1, -11, 55, -165, 330, -462, 462, -330, 165, -55, 11, -1]

function powerBetweenBins({ re, im }: Spectrum, position: number): number {
  if (Number.isInteger(position)) return re[position] ** 2 + im[position] ** 2
  const half = re.length - 1
  const first = Math.ceil(position) - LAGRANGE_WEIGHTS.length / 2
  let sumRe = 0
  let sumIm = 0
  let total = 0
  for (let point = 0; point < LAGRANGE_WEIGHTS.length; point++) {
    const bin = first + point
    const mirrored = bin > half ? 2 * half - bin : Math.abs(bin)
    const weight = LAGRANGE_WEIGHTS[point] / (position - bin)
    sumRe += weight * re[mirrored]
    sumIm += weight * (mirrored === bin ? im[bin] : -im[mirrored])
    total += weight
  }
  return (sumRe ** 2 + sumIm ** 2) / total ** 2
}
