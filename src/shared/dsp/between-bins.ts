import type { Spectrum } from './fft'

/** The barycentric weights of Lagrange interpolation through evenly spaced points. */
export const EIGHT_POINTS = [1, -7, 21, -35, 35, -21, 7, -1]
export const TWELVE_POINTS = [1, -11, 55, -165, 330, -462, 462, -330, 165, -55, 11, -1]

/** A real signal's spectrum at a fractional bin. The signal must be padded, so that its spectrum is smooth. */
export function valueBetweenBins(
  { re, im }: Spectrum,
  position: number,
  weights: readonly number[],
): [re: number, im: number] {
  if (Number.isInteger(position)) return [re[position], im[position]]
  const half = re.length - 1
  const first = Math.ceil(position) - weights.length / 2
  let sumRe = 0
  let sumIm = 0
  let total = 0
  for (let point = 0; point < weights.length; point++) {
    const bin = first + point
    const folded = bin > half ? 2 * half - bin : Math.abs(bin)
    const weight = weights[point] / (position - bin)
    sumRe += weight * re[folded]
    sumIm += weight * (folded === bin ? im[bin] : -im[folded])
    total += weight
  }
  return [sumRe / total, sumIm / total]
}
