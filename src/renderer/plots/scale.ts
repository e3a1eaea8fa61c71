import type { Axis, Range, Series, Tick } from './chart'
import { formatNumber } from './format'

export interface Scale {
  toPx(value: number): number
  fromPx(px: number): number
}

export function clamp(value: number, [min, max]: Range): number {
  return Math.min(max, Math.max(min, value))
}

/** Puts the range's minimum at `startPx` and its maximum at `endPx`, and carries on beyond both. */
export function scaleOf(axis: Pick<Axis, 'range' | 'logarithmic'>, startPx: number, endPx: number): Scale {
  const warp = axis.logarithmic ? Math.log : Number
  const unwarp = axis.logarithmic ? Math.exp : Number
  const origin = warp(axis.range[0])
  const slope = (endPx - startPx) / (warp(axis.range[1]) - origin)
  return {
    toPx: (value) => startPx + (warp(value) - origin) * slope,
    fromPx: (px) => unwarp(origin + (px - startPx) / slope),
  }
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `value`. */
export function roundStep(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value))
  return decade * ([1, 2, 5].find((factor) => decade * factor >= value * (1 - 1e-9)) ?? 10)
}

export function ticksOf(axis: Axis, lengthPx: number, spacingPx: number): Tick[] {
  const [min, max] = [Math.min(...axis.range), Math.max(...axis.range)]
  if (axis.ticks) return axis.ticks.filter(({ value }) => value >= min && value <= max)
  if (!(max > min) || !Number.isFinite(max - min)) return []
  if (axis.logarithmic) return logarithmicTicks([min, max], lengthPx / Math.log10(max / min) / spacingPx)
  const step = roundStep((max - min) / Math.max(2, lengthPx / spacingPx))
  const decimals = Math.max(0, -Math.floor(Math.log10(step)))
  const ticks: Tick[] = []
  for (let count = Math.ceil(min / step - 1e-9); count <= max / step + 1e-9; count++) {
    ticks.push({ value: count * step + 0, text: formatNumber(count * step, decimals) })
  }
  return ticks
}

function logarithmicTicks([min, max]: Range, labelsPerDecade: number): Tick[] {
  const labelled = labelsPerDecade >= 7 ? [1, 2, 3, 4, 5, 6, 8] : labelsPerDecade >= 2 ? [1, 2, 5] : [1]
  const ticks: Tick[] = []
  for (let power = Math.floor(Math.log10(min)); 10 ** power <= max; power++) {
    for (let factor = 1; factor < 10; factor++) {
      const value = factor * 10 ** power
      // The ends of a range often come from float32 data.
      if (value < min * (1 - 1e-6) || value > max * (1 + 1e-6)) continue
      ticks.push({
        value,
        text: !labelled.includes(factor) ? '' : value >= 1000 ? `${value / 1000}k` : `${value}`,
      })
    }
  }
  return ticks
}

/** The greatest finite value, or −Infinity if there is none. */
export function peakOf(
  rows: readonly ArrayLike<number>[],
  measure: (value: number) => number = Number,
): number {
  let peak = -Infinity
  for (const row of rows) {
    for (let i = 0; i < row.length; i++) if (Number.isFinite(row[i])) peak = Math.max(peak, measure(row[i]))
  }
  return peak
}

/** The size that `share` of the finite values stay within, or 0 if there are none. */
export function sizeQuantile(rows: readonly ArrayLike<number>[], share: number): number {
  const sizes = Float32Array.from(
    rows.flatMap((row) => Array.from(row, Math.abs).filter(Number.isFinite)),
  ).sort()
  return sizes[Math.round(share * (sizes.length - 1))] ?? 0
}

/** Centred on zero, with a little room above the largest value. */
export function symmetricRange(rows: readonly ArrayLike<number>[], atLeast: number): Range {
  const peak = Math.max(atLeast, peakOf(rows, Math.abs)) * 1.08
  const step = roundStep(peak / 10)
  const end = Math.ceil(peak / step) * step
  return [-end, end]
}

/** The index of the value nearest to `target`, in rising values. */
export function nearestIndexOf(values: ArrayLike<number>, target: number): number {
  let [low, high] = [0, values.length - 1]
  while (high - low > 1) {
    const middle = (low + high) >> 1
    if (values[middle] < target) low = middle
    else high = middle
  }
  return target - values[low] <= values[high] - target ? low : high
}

export function valueNear(series: Pick<Series, 'x' | 'y'>, x: number): number {
  return series.y[nearestIndexOf(series.x, x)]
}

/** Several times quicker than `toFixed`, which counts with thousands of points in each frame. */
function tenths(px: number): string {
  return `${Math.round(px * 10) | 0}e-1`
}

/** Points that lie this near to a straight line are left out of a path, which makes it much quicker to paint. */
const STRAIGHT_PX = 0.1

/** An SVG path. NaN lifts the pen, and an infinite level runs off the plot. */
export function pathOf(series: Pick<Series, 'x' | 'y'>, xScale: Scale, yScale: Scale): string {
  let path = ''
  // The last point written, the one held back, and the slopes from the first that pass near all points between them.
  let [fromX, fromY, heldX, heldY, least, most] = [NaN, NaN, NaN, NaN, -Infinity, Infinity]
  function write(pen: 'M' | 'L', x: number, y: number): void {
    path += `${pen}${tenths(x)} ${tenths(y)}`
    fromX = x
    fromY = y
    heldX = NaN
    least = -Infinity
    most = Infinity
  }
  for (let i = 0; i < series.x.length; i++) {
    const x = xScale.toPx(series.x[i])
    const y = Math.min(1e4, Math.max(-1e4, yScale.toPx(series.y[i])))
    const slope = (y - fromY) / (x - fromX)
    const goesOn = x > heldX && heldX > fromX && slope >= least && slope <= most
    if (!goesOn && !Number.isNaN(heldX)) write('L', heldX, heldY)
    if (Number.isNaN(y)) fromX = NaN
    else if (Number.isNaN(fromX)) write('M', x, y)
    else {
      heldX = x
      heldY = y
      least = Math.max(least, (y - STRAIGHT_PX - fromY) / (x - fromX))
      most = Math.min(most, (y + STRAIGHT_PX - fromY) / (x - fromX))
    }
  }
  if (!Number.isNaN(heldX)) write('L', heldX, heldY)
  return path
}
