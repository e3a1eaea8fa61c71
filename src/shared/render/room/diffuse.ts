import { newSpectrum, nextPowerOfTwo, signalOf, spectrumOf } from '../../dsp/fft'
import { gaussian, seededRandom } from '../../dsp/random'
import { spreadSample } from '../../hrtf/grid'
import type { HrirPair, HrtfView } from '../../hrtf/hrtf-set'

/** What sound from everywhere gives at the ears, by bin: each ear's power, and right times the conjugate of left. */
export type DiffuseField = Readonly<Record<'left' | 'right' | 'crossRe' | 'crossIm', Float64Array>>

const SMALLEST_FFT = 2048

export function diffuseFieldOf({
  positions,
  taps,
  pair,
}: Pick<HrtfView, 'positions' | 'taps' | 'pair'>): DiffuseField {
  const size = nextPowerOfTwo(Math.max(SMALLEST_FFT, taps))
  const [left, right, crossRe, crossIm] = Array.from({ length: 4 }, () => new Float64Array(size / 2 + 1))
  const sample = spreadSample(positions)
  const total = sample.reduce((sum, { weight }) => sum + weight, 0)
  for (const { index, weight } of sample) {
    const ears = pair(index)
    const [l, r, share] = [spectrumOf(ears.left, size), spectrumOf(ears.right, size), weight / total]
    for (let bin = 0; bin < left.length; bin++) {
      left[bin] += share * (l.re[bin] ** 2 + l.im[bin] ** 2)
      right[bin] += share * (r.re[bin] ** 2 + r.im[bin] ** 2)
      crossRe[bin] += share * (r.re[bin] * l.re[bin] + r.im[bin] * l.im[bin])
      crossIm[bin] += share * (r.im[bin] * l.re[bin] - r.re[bin] * l.im[bin])
    }
  }
  return { left, right, crossRe, crossIm }
}

/**
 * At least `frames` of steady noise, as white noise of unit power from all directions reaches the ears. Two independent
 * noises are mixed in each bin by the Cholesky factor of the field's covariance, which gives its powers and coherence.
 */
export function diffuseNoise(field: DiffuseField, frames: number, seed: number): HrirPair {
  const size = nextPowerOfTwo(frames)
  const random = seededRandom(seed)
  const [left, right] = [newSpectrum(size), newSpectrum(size)]
  const scale = Math.sqrt(size / 2)
  for (let bin = 1; bin < size / 2; bin++) {
    const at = Math.round((2 * bin * (field.left.length - 1)) / size)
    const own = Math.sqrt(field.left[at])
    const sharedRe = own > 0 ? field.crossRe[at] / own : 0
    const sharedIm = own > 0 ? field.crossIm[at] / own : 0
    const rest = Math.sqrt(Math.max(0, field.right[at] - sharedRe ** 2 - sharedIm ** 2))
    const re = scale * gaussian(random)
    const im = scale * gaussian(random)
    left.re[bin] = own * re
    left.im[bin] = own * im
    right.re[bin] = sharedRe * re - sharedIm * im + rest * scale * gaussian(random)
    right.im[bin] = sharedRe * im + sharedIm * re + rest * scale * gaussian(random)
  }
  return { left: signalOf(left), right: signalOf(right) }
}
