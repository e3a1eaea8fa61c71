import type { Insight, InsightAxis, InsightCurve } from '../../shared/stages/stack/insight'
import { AZIMUTH_AXIS } from './azimuth-axis'
import type { Axis, ColourToken, LineChart, Range, Series } from './chart'
import { roundStep } from './scale'

const FREQUENCY: InsightAxis = { label: 'Frequency', unit: 'Hz', logarithmic: true }
const OTHER_COLOURS: ColourToken[] = ['--accent', '--warning', '--text', '--danger']
/** A flat curve in decibels should look flat. */
const LEAST_SPAN_DB = 6

function extentOf(rows: ArrayLike<number>[], keep: (value: number) => boolean): Range {
  const values = rows.flatMap((row) => Array.from(row).filter(keep))
  return values.length > 0 ? [Math.min(...values), Math.max(...values)] : [1, 10]
}

function xAxis(axis: InsightAxis, curves: readonly InsightCurve[]): Axis {
  if (axis.label === AZIMUTH_AXIS.label) return AZIMUTH_AXIS
  const keep = (x: number): boolean => Number.isFinite(x) && (!axis.logarithmic || x > 0)
  return {
    ...axis,
    range:
      axis.range ??
      extentOf(
        curves.map(({ x }) => x),
        keep,
      ),
  }
}

function yAxis(axis: InsightAxis, curves: readonly InsightCurve[]): Axis {
  const [low, high] = extentOf(
    curves.map(({ y }) => y),
    Number.isFinite,
  )
  if (axis.range || axis.logarithmic) return { ...axis, range: axis.range ?? [low, high] }
  const span = 1.1 * Math.max(high - low, axis.unit === 'dB' ? LEAST_SPAN_DB : 0) || 1
  const [middle, step] = [(low + high) / 2, roundStep(span / 10)]
  const range: Range = [
    Math.floor((middle - span / 2) / step) * step,
    Math.ceil((middle + span / 2) / step) * step,
  ]
  return { ...axis, range }
}

export function insightChart({ title, x = FREQUENCY, y, curves }: Insight): LineChart {
  // As on the other plots, a result has the accent and what it is compared with is grey.
  const others = curves.filter(({ ear, role = 'result' }) => !ear && role === 'result')
  const series = curves.map((curve): Series => {
    const { ear, role = 'result' } = curve
    const colour = ear
      ? (`--${ear}` as const)
      : (OTHER_COLOURS[others.indexOf(curve) % OTHER_COLOURS.length] ?? '--text-dim')
    const widthPx = role !== 'result' ? 1 : ear === 'right' ? 1.4 : 2.2
    const line = role === 'reference' ? 'dashed' : 'solid'
    return {
      name: curve.name,
      x: curve.x,
      y: curve.y,
      colour,
      line,
      widthPx,
      opacity: role === 'faint' ? 0.45 : 1,
    }
  })
  return { title, x: xAxis(x, curves), y: yAxis(y, curves), series }
}
