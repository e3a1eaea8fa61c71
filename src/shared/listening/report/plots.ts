import { type Markup, markup } from './markup'
import type { IntervalPlot, ResultPlot, ScatterPlot } from '../scoring/result'

const [LEFT, TOP, HEIGHT] = [52, 10, 220]
const BOTTOM = TOP + HEIGHT
/** As in the window's light theme, where blue and orange are kept for the sides. Each series has a shape too. */
const SIDE_COLOURS = { left: '#1468c7', right: '#c2500a' }
const COLOURS = ['#087060', '#6f42c9', '#7d5c00', '#b52f78', '#1b1f26', '#5b6472']
const SHAPES = ['a4 4 0 0 1 0 8a4 4 0 0 1 0-8', 'h4v8h-8v-8', 'l4.5 4-4.5 4-4.5-4', 'l4.5 8h-9']
const LONGEST_LABEL = 24

const tickText = (value: number): string => String(value).replace('-', '−')

function colourOf(plot: ResultPlot, series: number): string {
  const sides = plot.kind === 'intervals' ? plot.series.map(({ side }) => side) : []
  const side = sides[series]
  return side ? SIDE_COLOURS[side] : COLOURS[sides.some(Boolean) ? 0 : series % COLOURS.length]
}

function marker(plot: ResultPlot, series: number, x: number, y: number): Markup {
  return markup`<path d="M${x} ${y - 4}${SHAPES[series % SHAPES.length]}z" fill="${colourOf(plot, series)}"/>`
}

function ticksOf([low, high]: readonly [number, number]): number[] {
  const step = [1, 2, 5, 10, 20, 30, 45, 60].find((each) => (high - low) / each <= 6) ?? 90
  const first = step * Math.ceil(low / step)
  return Array.from({ length: Math.floor((high - first) / step) + 1 }, (_, index) => first + index * step)
}

function heightOf(value: number, [low, high]: readonly [number, number]): number {
  return BOTTOM - (HEIGHT * (value - low)) / (high - low)
}

/** The name of the plot's dashed line, if it has one. */
function guideOf(plot: ResultPlot): string | null {
  if (plot.kind === 'scatter' || plot.perfect) return 'Perfect'
  return plot.chance === undefined ? null : (plot.chanceLabel ?? 'Guessing')
}

function frame(plot: ResultPlot, width: number, below: number, content: Markup): Markup {
  const range = plot.kind === 'scatter' ? plot.range : plot.yRange
  const grid = ticksOf(range).map((tick) => {
    const y = heightOf(tick, range)
    return markup`<path class="grid" d="M${LEFT} ${y}h${width}"/><text x="${LEFT - 8}" y="${y + 4}" text-anchor="end">${tickText(tick)}</text>`
  })
  const legend = plot.series.map(
    ({ name }, index) =>
      markup`<span><svg width="12" height="10" aria-hidden="true">${marker(plot, index, 6, 5)}</svg> ${name}</span>`,
  )
  const guide = guideOf(plot)
  if (guide)
    legend.push(
      markup`<span><svg width="12" height="10" aria-hidden="true"><path class="guide" d="M0 5h12"/></svg> ${guide}</span>`,
    )
  const [fullWidth, fullHeight] = [LEFT + width + 14, BOTTOM + below + 22]
  return markup`<figure><figcaption>${plot.title}</figcaption>
<svg role="img" aria-label="${plot.title}" width="${fullWidth}" viewBox="0 0 ${fullWidth} ${fullHeight}">${grid}${content}
<text x="${LEFT + width / 2}" y="${fullHeight - 5}" text-anchor="middle">${plot.xLabel}</text>
<text transform="translate(12 ${TOP + HEIGHT / 2}) rotate(-90)" text-anchor="middle">${plot.yLabel}</text></svg>
<p class="legend">${legend}</p></figure>`
}

function intervals(plot: IntervalPlot): Markup {
  const width = plot.categories.length > 4 ? 800 : 370
  const slot = width / Math.max(1, plot.categories.length)
  const [lowest, highest] = plot.yRange
  const y = (value: number): number => heightOf(Math.min(highest, Math.max(lowest, value)), plot.yRange)
  const names = plot.categories.map((name) => {
    const letters = [...name]
    return letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join('')}…` : name
  })
  const longestPixels = 6 * Math.max(0, ...names.map(({ length }) => length))
  const isSlanted = longestPixels > slot
  const labels = names.map(
    (name, index) =>
      markup`<text transform="translate(${LEFT + slot * (index + 0.5)} ${BOTTOM + 18}) rotate(${isSlanted ? -45 : 0})" text-anchor="${isSlanted ? 'end' : 'middle'}">${name}</text>`,
  )
  const spacing = Math.min(14, (0.8 * slot) / plot.series.length)
  const points = plot.series.map(({ estimates }, series) =>
    estimates.map(({ value, low, high }, index) => {
      const x = LEFT + slot * (index + 0.5) + spacing * (series - (plot.series.length - 1) / 2)
      const bar =
        low === null || high === null
          ? ''
          : markup`<path d="M${x - 3} ${y(low)}h6m-3 0V${y(high)}m-3 0h6" fill="none" stroke="${colourOf(plot, series)}"/>`
      return value === null ? '' : [bar, marker(plot, series, x, y(value))]
    }),
  )
  const chance =
    plot.chance === undefined ? '' : markup`<path class="guide" d="M${LEFT} ${y(plot.chance)}h${width}"/>`
  const corners = (plot.perfect ?? []).map(
    (value, index) => markup`${index === 0 ? 'M' : 'L'}${LEFT + slot * (index + 0.5)} ${y(value)}`,
  )
  const perfect = corners.length > 0 ? markup`<path class="guide" fill="none" d="${corners}"/>` : ''
  return frame(
    plot,
    width,
    22 + (isSlanted ? 0.7 * longestPixels : 0),
    markup`${labels}${chance}${perfect}${points}`,
  )
}

function scatter(plot: ScatterPlot): Markup {
  const x = (value: number): number => LEFT + BOTTOM - heightOf(value, plot.range)
  const ticks = ticksOf(plot.range).map(
    (tick) =>
      markup`<path class="grid" d="M${x(tick)} ${TOP}v${HEIGHT}"/><text x="${x(tick)}" y="${BOTTOM + 18}" text-anchor="middle">${tickText(tick)}</text>`,
  )
  const points = plot.series.map((series, index) =>
    series.x.map((value, at) => marker(plot, index, x(value), heightOf(series.y[at], plot.range))),
  )
  const diagonal = markup`<path class="guide" d="M${LEFT} ${BOTTOM}l${HEIGHT} ${-HEIGHT}"/>`
  return frame(plot, HEIGHT, 22, markup`${ticks}${diagonal}<g fill-opacity="0.55">${points}</g>`)
}

export function plotMarkup(plot: ResultPlot): Markup {
  return plot.kind === 'scatter' ? scatter(plot) : intervals(plot)
}
