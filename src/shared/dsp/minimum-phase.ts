import { signalOf, spectrumOf } from './fft'

/** −100 dB below the peak: the logarithm of a true zero would swamp the cepstrum. */
const MAGNITUDE_FLOOR = 1e-5

/**
 * The minimum-phase response with this magnitude (bins 0 to size/2), by folding the real cepstrum, cut or
 * padded to `taps`. The cepstrum aliases: for a magnitude with deep notches, make size about 8 × `taps`.
 */
export function minimumPhaseOf(magnitude: Float64Array, taps: number): Float64Array {
  const response = new Float64Array(taps)
  const floor = MAGNITUDE_FLOOR * magnitude.reduce((peak, value) => Math.max(peak, value), 0)
  if (floor === 0) return response

  const half = magnitude.length - 1
  const cepstrum = signalOf({
    re: magnitude.map((value) => Math.log(Math.max(value, floor))),
    im: new Float64Array(half + 1),
  })
  for (let frame = 1; frame < half; frame++) cepstrum[frame] *= 2
  const { re, im } = spectrumOf(cepstrum.subarray(0, half + 1), 2 * half)
  for (let bin = 0; bin <= half; bin++) {
    const gain = Math.exp(re[bin])
    re[bin] = gain * Math.cos(im[bin])
    im[bin] = gain * Math.sin(im[bin])
  }
  response.set(signalOf({ re, im }).subarray(0, taps))
  return response
}
