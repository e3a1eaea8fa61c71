import type { Data, Layout, LayoutAxis, Shape } from 'plotly.js'
import { DASHES_PX, type Axis, type ColourToken, type HeatChart, type LineChart, type Series } from './chart'
import { axisTitle, escapeMarkup } from './format'
import { ticksOf, valueNear } from './scale'

export interface Figure {
  data: Data[]
  layout: Partial<Layout>
}

/** Where a figure will be drawn. Plotly cannot read custom properties, so it is given their values. */
export interface Canvas {
  widthPx: number
  heightPx: number
  fontFamily: string
  colour(token: ColourToken): string
}

const MARGIN_PX = { l: 68, r: 16, t: 6, b: 36 }

/** Samples of Inferno (Smith and van der Walt, CC0), whose lightness rises evenly. */
const SEQUENTIAL = [
  '#000004',
  '#1f0c48',
  '#550f6d',
  '#88226a',
  '#ba3655',
  '#e35933',
  '#f98e09',
  '#f9cb35',
  '#fcffa4',
]

/** CSS colours from the lowest value to the highest. Differences avoid the colours of the ears. */
export function paletteOf(palette: HeatChart['palette'], panelColour: string): string[] {
  return palette === 'sequential' ? SEQUENTIAL : ['#b06cf0', panelColour, '#3fb968']
}

/** A logarithmic axis is drawn as a linear one of exponents: only then does plotly smooth a heat map quickly. */
function place(axis: Axis, value: number): number {
  return axis.logarithmic ? Math.log10(value) : value
}

export function valueAtPlace(axis: Axis, position: number): number {
  return axis.logarithmic ? 10 ** position : position
}

function axisLayout(axis: Axis, lengthPx: number, spacingPx: number, canvas: Canvas): Partial<LayoutAxis> {
  const ticks = ticksOf(axis, lengthPx, spacingPx).filter(({ text }) => text !== '')
  const fixedTicks = {
    tickvals: ticks.map(({ value }) => place(axis, value)),
    ticktext: ticks.map(({ text }) => escapeMarkup(text)),
  }
  return {
    type: 'linear',
    range: axis.range.map((value) => place(axis, value)),
    title: { text: escapeMarkup(axisTitle(axis)), font: { size: 11 }, standoff: 6 },
    // Plotly's own ticks follow a zoom.
    ...(axis.ticks || axis.logarithmic ? fixedTicks : { nticks: Math.ceil(lengthPx / spacingPx) + 1 }),
    tickangle: 0,
    ticks: 'outside',
    ticklen: 3,
    tickcolor: 'rgba(0,0,0,0)',
    gridcolor: canvas.colour('--grid'),
    zeroline: false,
    automargin: true,
    exponentformat: 'none',
  }
}

function layoutOf(chart: LineChart | HeatChart, canvas: Canvas, axes: Partial<LayoutAxis>): Partial<Layout> {
  const { widthPx, heightPx } = canvas
  return {
    width: widthPx,
    height: heightPx,
    margin: MARGIN_PX,
    paper_bgcolor: 'rgba(0,0,0,0)',
    plot_bgcolor: 'rgba(0,0,0,0)',
    font: { family: canvas.fontFamily, size: 10, color: canvas.colour('--text-dim') },
    showlegend: false,
    // A zoom outlives new data, but not another kind of plot.
    uirevision: `${chart.x.label}/${chart.y.label}`,
    xaxis: { ...axisLayout(chart.x, widthPx - MARGIN_PX.l - MARGIN_PX.r, 48, canvas), ...axes },
    yaxis: { ...axisLayout(chart.y, heightPx - MARGIN_PX.t - MARGIN_PX.b, 28, canvas), ...axes },
  }
}

function rule(along: 'x' | 'y', axis: Axis, value: number | undefined, color: string): Partial<Shape>[] {
  if (value === undefined) return []
  const at = place(axis, value)
  const ends: Partial<Shape> =
    along === 'x'
      ? { yref: 'paper', x0: at, x1: at, y0: 0, y1: 1 }
      : { xref: 'paper', x0: 0, x1: 1, y0: at, y1: at }
  return [{ type: 'line', line: { color, width: 1 }, opacity: 0.55, ...ends }]
}

function pointsTrace({ x, y, colour, points }: Series, canvas: Canvas): object {
  if (!points) return {}
  const { symbol, shift, interval } = points
  const color = canvas.colour(colour)
  return {
    mode: 'markers',
    x: Array.from(x, (value) => value + shift),
    marker: { color, symbol, size: 8 },
    cliponaxis: false,
    error_y: interval && {
      color,
      array: Array.from(y, (value, at) => interval.high[at] - value),
      arrayminus: Array.from(y, (value, at) => value - interval.low[at]),
    },
  }
}

export function lineFigure(chart: LineChart, canvas: Canvas): Figure {
  const data = chart.series.map((series): Data => ({
    type: 'scatter',
    mode: 'lines',
    x: Array.from(series.x, (value) => place(chart.x, value)),
    y: Array.from(series.y, (value) => place(chart.y, value)),
    opacity: series.opacity ?? 1,
    hoverinfo: 'none',
    line: {
      color: canvas.colour(series.colour),
      width: series.widthPx,
      // Plotly takes a list of lengths, which its types leave out.
      dash: (DASHES_PX[series.line].map((px) => `${px}px`).join() || 'solid') as 'solid',
    },
    ...pointsTrace(series, canvas),
  }))
  const annotations = chart.series.flatMap((series) => {
    if (!series.tag || !Number.isFinite(valueNear(series, series.tag.x))) return []
    return {
      x: place(chart.x, series.tag.x),
      y: place(chart.y, valueNear(series, series.tag.x)),
      text: escapeMarkup(series.tag.text),
      showarrow: false,
      xanchor: 'left' as const,
      xshift: 2,
      font: { color: canvas.colour(series.colour), size: 11, weight: 700 },
    }
  })
  const layout = layoutOf(chart, canvas, {})
  const spike = { showspikes: true, spikemode: 'across', spikethickness: -1, spikedash: 'solid' } as const
  return {
    data,
    layout: {
      ...layout,
      xaxis: { ...layout.xaxis, ...spike, spikecolor: canvas.colour('--text-dim') },
      hovermode: 'x',
      hoverdistance: -1,
      annotations,
      shapes: rule('x', chart.x, chart.markerX, canvas.colour('--text')),
    },
  }
}

export function heatFigure(chart: HeatChart, canvas: Canvas): Figure {
  const colours = paletteOf(chart.palette, canvas.colour('--panel'))
  const trace: Data = {
    type: 'heatmap',
    x: Array.from(chart.xValues, (value) => place(chart.x, value)),
    y: Array.from(chart.yValues, (value) => place(chart.y, value)),
    z: chart.rows.map((row) => Array.from(row, (value) => (Number.isFinite(value) ? value : null))),
    zmin: chart.z.range[0],
    zmax: chart.z.range[1],
    zsmooth: 'fast',
    colorscale: colours.map((colour, index): [number, string] => [index / (colours.length - 1), colour]),
    showscale: false,
    hoverinfo: 'none',
  }
  const ruleColour = chart.palette === 'sequential' ? '#fff' : canvas.colour('--text')
  return {
    data: [trace],
    layout: {
      ...layoutOf(chart, canvas, {
        showgrid: false,
        showline: true,
        mirror: true,
        linecolor: canvas.colour('--grid'),
      }),
      hovermode: 'closest',
      shapes: rule('y', chart.y, chart.markerY, ruleColour),
    },
  }
}
