import type {
  Estimate,
  IntervalPlot,
  ResultPlot,
  ScatterPlot,
} from '../../../shared/listening/scoring/result'
import type { Axis, ColourToken, LineChart, Points, Series } from '../../plots/chart'
import { formatNumber } from '../../plots/format'

/** Blue and orange are kept for the two sides. Six colours and five symbols give thirty different marks. */
const COLOURS: ColourToken[] = ['--accent', '--violet', '--warning', '--rose', '--text', '--text-dim']
const SYMBOLS: Points['symbol'][] = ['circle', 'square', 'diamond', 'triangle-up', 'triangle-down']

/** Relative SVG paths, to follow a move to the point. */
export const SYMBOL_PATHS: Record<Points['symbol'], string> = {
  circle: 'm-3.5 0a3.5 3.5 0 107 0a3.5 3.5 0 10-7 0z',
  square: 'm-3 -3h6v6h-6z',
  diamond: 'm0 -4.3l4.3 4.3l-4.3 4.3l-4.3 -4.3z',
  'triangle-up': 'm0 -4.5l4 7.2h-8z',
  'triangle-down': 'm0 4.5l4 -7.2h-8z',
}

function marks(
  index: number,
  points: Omit<Points, 'symbol'>,
): Pick<Series, 'colour' | 'line' | 'widthPx' | 'points'> {
  const symbol = SYMBOLS[index % SYMBOLS.length]
  return {
    colour: COLOURS[index % COLOURS.length],
    line: 'solid',
    widthPx: 1.5,
    points: { symbol, ...points },
  }
}

function guide(name: string, x: readonly number[], y: readonly number[]): Series {
  return { name, x, y, colour: '--text-dim', line: 'dashed', widthPx: 1 }
}

function angleTicks(stepDeg: number): { value: number; text: string }[] {
  return Array.from({ length: 720 / stepDeg + 1 }, (_, index) => {
    const value = index * stepDeg - 360
    return { value, text: formatNumber(value, 0) }
  })
}

function intervalChart({
  title,
  xLabel,
  yLabel,
  yRange,
  categories,
  series,
  chance,
  chanceLabel = 'Guessing',
  perfect,
}: IntervalPlot): LineChart {
  const x = categories.map((_name, index) => index + 1)
  const range = [0.5, categories.length + 0.5] as const
  const step = Math.min(0.16, 0.7 / series.length)
  const hasSides = series.some(({ side }) => side)
  const points = series.map(({ name, side, estimates }, index): Series => {
    const read = (key: keyof Estimate): number[] => estimates.map((estimate) => estimate[key] ?? NaN)
    const shift = (index - (series.length - 1) / 2) * step
    const look = marks(index, { shift, interval: { low: read('low'), high: read('high') } })
    const colour: ColourToken = side ? `--${side}` : hasSides ? '--accent' : look.colour
    return { name, x, y: read('value'), ...look, colour }
  })
  const ticks = categories.map((text, index) => ({ value: x[index], text }))
  return {
    title,
    x: { label: xLabel, unit: '', range, categories, ticks },
    y: {
      label: yLabel,
      unit: '',
      range: yRange,
      ...(perfect && { ticks: angleTicks(yRange[1] > 120 ? 90 : 30) }),
    },
    series: [
      ...points,
      ...(chance === undefined ? [] : [guide(chanceLabel, range, [chance, chance])]),
      ...(perfect ? [guide('Perfect', x, perfect)] : []),
    ],
  }
}

function scatterChart({ title, xLabel, yLabel, range, series }: ScatterPlot): LineChart {
  const ticks = angleTicks(range[1] - range[0] > 180 ? 90 : 45)
  const axis = (label: string): Axis => ({ label, unit: '', range, ticks })
  const points = series.map((each, index) => ({ ...each, ...marks(index, { shift: 0 }), opacity: 0.65 }))
  return { title, x: axis(xLabel), y: axis(yLabel), series: [...points, guide('Perfect', range, range)] }
}

export function chartOf(plot: ResultPlot): LineChart {
  return plot.kind === 'intervals' ? intervalChart(plot) : scatterChart(plot)
}
