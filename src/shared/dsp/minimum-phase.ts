import { multiplyInto, signalOf, spectrumOf, type Spectrum } from './fft'

/** −100 dB below the peak: the logarithm of a true zero would swamp the cepstrum. */
const MAGNITUDE_FLOOR = 1e-5

/**
 * The minimum-phase response with this magnitude (bins 0 to size/2), by folding the real cepstrum, cut or
 * padded to `taps`. The cepstrum aliases: for a magnitude with deep notches, make size about 8 × `taps`.
 */
export function minimumPhaseOf(magnitude: Float64Array, taps: number): Float64Array {
  const response = new Float64Array(taps)
  const floor = MAGNITUDE_FLOOR * magnitude.reduce((peak, value) => Math.max(peak, value), 0)
  if (floor > 0) response.set(signalOf(minimumPhaseSpectrum(magnitude, floor)).subarray(0, taps))
  return response
}

function minimumPhaseSpectrum(magnitude: Float64Array, floor: number): Spectrum {
  const half = magnitude.length - 1
  const logarithm = new Float64Array(half + 1)
  for (let bin = 0; bin <= half; bin++) logarithm[bin] = Math.log(Math.max(magnitude[bin], floor))
  const cepstrum = signalOf({ re: logarithm, im: new Float64Array(half + 1) })
  for (let frame = 1; frame < half; frame++) cepstrum[frame] *= 2
  const { re, im } = spectrumOf(cepstrum.subarray(0, half + 1), 2 * half)
  for (let bin = 0; bin <= half; bin++) {
    const gain = Math.max(magnitude[bin], floor)
    re[bin] = gain * Math.cos(im[bin])
    im[bin] = gain * Math.sin(im[bin])
  }
  return { re, im }
}

const MAX_CORRECTION = 4

/**
 * Mends the ripple that cutting a response leaves: filters it towards `magnitude` (bins 0 to size/2, size at
 * least twice its length) by up to 12 dB. The filter is minimum-phase, so nothing rings before tap 0.
 */
export function restoreMagnitude(response: Float64Array, magnitude: Float64Array): Float64Array {
  const size = 2 * (magnitude.length - 1)
  const { re, im } = spectrumOf(response, size)
  const gains = new Float64Array(magnitude.length)
  for (let bin = 0; bin < gains.length; bin++) {
    const found = Math.sqrt(re[bin] * re[bin] + im[bin] * im[bin])
    gains[bin] =
      found > 0 ? Math.min(MAX_CORRECTION, Math.max(1 / MAX_CORRECTION, magnitude[bin] / found)) : 1
  }
  return signalOf(multiplyInto({ re, im }, minimumPhaseSpectrum(gains, 0))).slice(0, response.length)
}
