import { designLoops } from './design-loops'
import { multiplyInto, newSpectrum, signalInto, spectrumInto, type Spectrum } from './fft'
import { exactBandShare } from './resampling/fractional-delay'
import { keptBySize } from './scratch'
import { largestOf } from './vectors'

/** −100 dB below the peak: the logarithm of a true zero would swamp the cepstrum. */
const MAGNITUDE_FLOOR = 1e-5

const buffers = keptBySize((size) => {
  const [gains, angles, cepstrum] = [0, 1, 2].map(() => new Float64Array(size / 2 + 1))
  return { gains, angles, cepstrum, filter: newSpectrum(size), spectrum: newSpectrum(size) }
})

/**
 * The minimum-phase response with this magnitude (bins 0 to size/2), by folding the real cepstrum, cut or
 * padded to `taps`. The cepstrum aliases: for a magnitude with deep notches, make size about 8 × `taps`.
 */
export function minimumPhaseOf(magnitude: Float64Array, taps: number): Float64Array {
  const response = new Float64Array(taps)
  const floor = MAGNITUDE_FLOOR * largestOf(magnitude).height
  if (!(floor > 0)) return response
  const { gains } = buffers(2 * (magnitude.length - 1))
  for (let bin = 0; bin < gains.length; bin++) gains[bin] = magnitude[bin] < floor ? floor : magnitude[bin]
  return signalInto(minimumPhaseSpectrum(gains), response)
}

/** The minimum phase in radians for gains in nepers, which it replaces and returns. */
export function minimumPhaseAngles(nepers: Float64Array): Float64Array {
  const half = nepers.length - 1
  const { filter, cepstrum } = buffers(2 * half)
  filter.re.set(nepers)
  filter.im.fill(0)
  signalInto(filter, cepstrum)
  for (let frame = 1; frame < half; frame++) cepstrum[frame] *= 2
  nepers.set(spectrumInto(cepstrum, filter).im)
  return nepers
}

/** The gains must be positive. The result lasts until the next call. */
function minimumPhaseSpectrum(gains: Float64Array): Spectrum {
  const { filter, angles } = buffers(2 * (gains.length - 1))
  angles.set(gains)
  minimumPhaseAngles(designLoops().log(angles))
  filter.re.set(gains)
  return designLoops().fromPolar({ re: filter.re, im: angles })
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
  const { spectrum, gains } = buffers(2 * half)
  const { re, im } = spectrumInto(response, spectrum)
  gains.fill(1)
  for (let bin = 0; bin < bandwidth * half; bin++) {
    const found = Math.sqrt(re[bin] * re[bin] + im[bin] * im[bin])
    if (found === 0) continue
    const gain = Math.min(MAX_CORRECTION, Math.max(1 / MAX_CORRECTION, magnitude[bin] / found))
    const share = exactBandShare(bin / (bandwidth * half))
    gains[bin] = share < 1 ? Math.exp(share * Math.log(gain)) : gain
  }
  return signalInto(multiplyInto(spectrum, minimumPhaseSpectrum(gains)), new Float64Array(response.length))
}
