import { multiplyInto, signalOf, spectrumOf, type Spectrum } from './fft'
import { exactBandShare } from './fractional-delay'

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
 * Mends the ripple that cutting a response leaves: filters it towards `magnitude` (bins 0 to size/2, with
 * some room beyond its length) by up to 12 dB. The filter is minimum-phase, so nothing rings before tap 0. It
 * fades out above 0.92 of `bandwidth` (a fraction of Nyquist), where a fractional delay has to fall off.
 */
export function restoreMagnitude(
  response: Float64Array,
  magnitude: Float64Array,
  bandwidth = 1,
): Float64Array {
  const half = magnitude.length - 1
  const { re, im } = spectrumOf(response, 2 * half)
  const gains = new Float64Array(half + 1).fill(1)
  for (let bin = 0; bin < bandwidth * half; bin++) {
    const found = Math.sqrt(re[bin] * re[bin] + im[bin] * im[bin])
    if (found === 0) continue
    const gain = Math.min(MAX_CORRECTION, Math.max(1 / MAX_CORRECTION, magnitude[bin] / found))
    const share = exactBandShare(bin / (bandwidth * half))
    gains[bin] = share < 1 ? gain ** share : gain
  }
  return signalOf(multiplyInto({ re, im }, minimumPhaseSpectrum(gains, 0))).slice(0, response.length)
}
