// npm run figures. Each scripts/figures/NAME.ts returns an Insight, which becomes docs/images/NAME.svg.
import { writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { test } from 'vitest'
import { DASHES_PX, type LineChart } from '../src/renderer/plots/chart'
import { insightChart } from '../src/renderer/plots/insight-chart'
import { pathOf, scaleOf, ticksOf } from '../src/renderer/plots/scale'
import type { Insight } from '../src/shared/stages/stack/insight'
import { ROOT } from './lib/programs.js'

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 320, 60, 700, 52, 276]
const COLOURS: Record<string, string> = {
  '--left': '#1769c4',
  '--right': '#c8540f',
  '--accent': '#0b7d69',
  '--warning': '#9a6c00',
  '--text': '#1b1f26',
  '--danger': '#c22f3a',
  '--text-dim': '#6b7380',
}

function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
  return `<text x="${x.toFixed(0)}" y="${y.toFixed(0)}" ${attributes}>${escaped}</text>`
}

function svgOf(chart: LineChart): string {
  const [x, y] = [scaleOf(chart.x, LEFT, RIGHT), scaleOf(chart.y, BOTTOM, TOP)]
  const rule = (path: string): string => `<path d="${path}" stroke="#e3e6eb"/>`
  const stroke = ({ colour, widthPx, opacity, line }: LineChart['series'][number]): string =>
    `fill="none" stroke="${COLOURS[colour]}" stroke-width="${widthPx}" stroke-opacity="${opacity}" stroke-dasharray="${DASHES_PX[line].join(' ')}"`
  const caption = ({ label, unit }: LineChart['x']): string => (unit ? `${label} (${unit})` : label)
  let legendX = LEFT
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="12" fill="#1b1f26">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(LEFT, 19, chart.title, 'font-weight="bold"'),
    ...ticksOf(chart.x, RIGHT - LEFT, 70).flatMap((tick) => [
      rule(`M${x.toPx(tick.value).toFixed(1)} ${TOP}V${BOTTOM}`),
      text(x.toPx(tick.value), BOTTOM + 16, tick.text, 'text-anchor="middle"'),
    ]),
    ...ticksOf(chart.y, BOTTOM - TOP, 36).flatMap((tick) => [
      rule(`M${LEFT} ${y.toPx(tick.value).toFixed(1)}H${RIGHT}`),
      text(LEFT - 6, y.toPx(tick.value) + 4, tick.text, 'text-anchor="end"'),
    ]),
    text((LEFT + RIGHT) / 2, HEIGHT - 8, caption(chart.x), 'text-anchor="middle"'),
    text(-(TOP + BOTTOM) / 2, 16, caption(chart.y), 'text-anchor="middle" transform="rotate(-90)"'),
    `<clipPath id="area"><path d="M${LEFT} ${TOP}H${RIGHT}V${BOTTOM}H${LEFT}Z"/></clipPath>`,
    ...chart.series.map(
      (series) => `<path clip-path="url(#area)" d="${pathOf(series, x, y)}" ${stroke(series)}/>`,
    ),
    ...chart.series
      .filter(({ name }) => name)
      .flatMap((series) => {
        const at = legendX
        legendX += 40 + 7 * series.name.length
        return [`<path d="M${at} 36h20" ${stroke(series)}/>`, text(at + 25, 40, series.name)]
      }),
    '</svg>\n',
  ].join('\n')
}

const figures = import.meta.glob<{ default: () => Insight | Promise<Insight> }>('./figures/*.ts')

for (const [path, load] of Object.entries(figures))
  test(basename(path, '.ts'), async () => {
    const insight = await (await load()).default()
    writeFileSync(join(ROOT, 'docs/images', `${basename(path, '.ts')}.svg`), svgOf(insightChart(insight)))
  })
