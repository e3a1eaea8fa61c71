/** Bins 5 to 417 of a 1024-point DFT at 44.1 kHz. Sets of every rate are read at these frequencies. */
export const BIN_HZ = 44_100 / 1024
export const FREQUENCIES_HZ = Float64Array.from({ length: 413 }, (_, bin) => (bin + 5) * BIN_HZ)

export const SCALES = ['f-ratio', 'erb', 'mel'] as const
export type Scale = (typeof SCALES)[number]

/** A triangle over `FREQUENCIES_HZ`. Its weights start at `firstBin` and sum to 1. */
export interface Band {
  readonly centreHz: number
  readonly firstBin: number
  readonly weights: Float64Array
}

/** Linear between the points, whose `xs` rise, and constant outside them. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  let [low, high] = [0, xs.length - 1]
  if (x <= xs[low]) return ys[low]
  if (x >= xs[high]) return ys[high]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (xs[middle] <= x) low = middle
    else high = middle
  }
  return ys[low] + ((x - xs[low]) / (xs[high] - xs[low])) * (ys[high] - ys[low])
}

function warped(scale: Scale, fRatio: ArrayLike<number>): Float64Array {
  if (scale === 'erb') return FREQUENCIES_HZ.map((hz) => Math.log10(1 + 0.00437 * hz))
  if (scale === 'mel') return FREQUENCIES_HZ.map((hz) => Math.log10(1 + hz / 700))
  const integral = new Float64Array(FREQUENCIES_HZ.length)
  for (let bin = 1; bin < integral.length; bin++)
    integral[bin] = integral[bin - 1] + Math.max(1e-9, (fRatio[bin - 1] + fRatio[bin]) / 2)
  return integral
}

/** `count` bands whose centres cut the scale into `count + 1` equal parts. No slope is narrower than a bin. */
export function bandsOf(scale: Scale, count: number, fRatio: ArrayLike<number>): Band[] {
  const axis = warped(scale, fRatio)
  const step = (axis[axis.length - 1] - axis[0]) / (count + 1)
  const cutHz = (cut: number): number => interpolate(axis, FREQUENCIES_HZ, axis[0] + cut * step)
  const binOf = (hz: number): number => (hz - FREQUENCIES_HZ[0]) / BIN_HZ
  return Array.from({ length: count }, (_, band) => {
    const centreHz = cutHz(band + 1)
    const centre = binOf(centreHz)
    const below = Math.max(1, centre - binOf(cutHz(band)))
    const above = Math.max(1, binOf(cutHz(band + 2)) - centre)
    const firstBin = Math.max(0, Math.ceil(centre - below))
    const weights = new Float64Array(Math.min(axis.length - 1, Math.floor(centre + above)) - firstBin + 1)
    let sum = 0
    for (let at = 0; at < weights.length; at++) {
      const offset = firstBin + at - centre
      sum += weights[at] = Math.max(0, 1 - (offset < 0 ? -offset / below : offset / above))
    }
    for (let at = 0; at < weights.length; at++) weights[at] /= sum
    return { centreHz, firstBin, weights }
  })
}

export function centresOf(bands: readonly Band[]): number[] {
  return bands.map(({ centreHz }) => centreHz)
}

/** `power` is at `FREQUENCIES_HZ`. */
export function bandLevelDb({ firstBin, weights }: Band, power: Float32Array): number {
  let energy = 0
  for (let at = 0; at < weights.length; at++) energy += weights[at] * power[firstBin + at]
  return (10 / Math.LN10) * Math.log(energy)
}
