import type { Data, Layout } from 'plotly.js'
import { fullTitle, type HeatChart, type LineChart } from './chart'
import { heatFigure, lineFigure, type Canvas } from './figures'
import { axisTitle, escapeMarkup } from './format'

const [WIDTH_PX, HEIGHT_PX, SCALE] = [960, 540, 2]

/** A PNG in base64, of one size whatever the window's, in the present theme. It carries its own title and key. */
export async function chartImage(chart: LineChart | HeatChart): Promise<string> {
  const plotly = (await import('plotly.js-cartesian-dist-min')).default
  const style = getComputedStyle(document.body)
  const canvas: Canvas = {
    widthPx: WIDTH_PX,
    heightPx: HEIGHT_PX,
    fontFamily: style.fontFamily,
    colour: (token) => style.getPropertyValue(token).trim(),
  }
  const figure = 'rows' in chart ? heatFigure(chart, canvas) : lineFigure(chart, canvas)
  const keyOf = (index: number): object =>
    'rows' in chart
      ? {
          showscale: true,
          colorbar: {
            title: { text: escapeMarkup(axisTitle(chart.z)), side: 'right' },
            thickness: 12,
            outlinewidth: 0,
          },
        }
      : { name: escapeMarkup(chart.series[index].name), showlegend: chart.series[index].name !== '' }
  const data = figure.data.map((trace, index) => ({ ...trace, ...keyOf(index) }) as Data)
  const layout: Partial<Layout> = {
    ...figure.layout,
    title: { text: escapeMarkup(fullTitle(chart)), font: { size: 14, color: canvas.colour('--text') } },
    margin: { l: 72, r: 24, t: 52, b: 52 },
    paper_bgcolor: canvas.colour('--panel'),
    showlegend: !('rows' in chart),
  }
  const options = { format: 'png' as const, width: WIDTH_PX, height: HEIGHT_PX, scale: SCALE }
  const url = await plotly.toImage({ data, layout }, options)
  return url.slice(url.indexOf(',') + 1)
}
