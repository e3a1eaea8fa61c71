import { describe, expect, it } from 'vitest'
import { heatFigure, lineFigure } from '../../src/renderer/plots/figures'
import { formatFrequency, formatNumber, formatSigned } from '../../src/renderer/plots/format'
import { nearestIndexOf, pathOf, scaleOf, symmetricRange, ticksOf } from '../../src/renderer/plots/scale'

const labels = (axis, lengthPx) =>
  ticksOf({ label: '', unit: '', ...axis }, lengthPx, 48)
    .map(({ text }) => text)
    .filter(Boolean)

describe('scales', () => {
  it('gives each decade the same length', () => {
    const scale = scaleOf({ range: [20, 20_000], logarithmic: true }, 40, 640)
    expect(scale.toPx(200)).toBeCloseTo(240, 9)
    expect(scale.fromPx(440)).toBeCloseTo(2000, 9)
  })

  it('runs upwards on the screen', () => {
    const scale = scaleOf({ range: [-30, 30] }, 300, 0)
    expect([scale.toPx(10), scale.fromPx(250)]).toEqual([100, -20])
  })

  it('labels round values, and fewer where there is no room', () => {
    expect(labels({ range: [1000, 5000], logarithmic: true }, 600)).toEqual(['1k', '2k', '3k', '4k', '5k'])
    expect(labels({ range: [100, 5000], logarithmic: true }, 300)).toEqual([
      '100',
      '200',
      '500',
      '1k',
      '2k',
      '5k',
    ])
    expect(labels({ range: [100, 20_000], logarithmic: true }, 150)).toEqual(['100', '1k', '10k'])
    expect(labels({ range: [0.3, -0.3] }, 300)).toEqual(['−0.3', '−0.2', '−0.1', '0.0', '0.1', '0.2', '0.3'])
    expect(labels({ range: [1, 1] }, 300)).toEqual([])
  })

  it('leaves a gap at NaN, and keeps silence finite', () => {
    const unit = scaleOf({ range: [0, 1] }, 0, 1)
    const path = pathOf({ x: [0, 1, 2, 3, 4], y: [1, 2, NaN, 3, -Infinity] }, unit, unit)
    expect(path.replace(/[-\de]+/g, (number) => String(Number(number)))).toBe('M0 1L1 2M3 3L4 -10000')
  })

  it('leaves out only points that lie on the line, and keeps a narrow notch', () => {
    const unit = scaleOf({ range: [0, 1] }, 0, 1)
    const x = Array.from({ length: 800 }, (_, at) => at)
    const y = x.map((at) => (at === 500 ? -90 : 40 * Math.sin((at / 200) ** 2)))
    const drawn = pathOf({ x, y }, unit, unit)
      .slice(1)
      .split('L')
      .map((point) => point.split(' ').map(Number))
    expect(drawn.length).toBeLessThan(250)
    for (const at of x.slice(1)) {
      const next = drawn.findIndex(([px]) => px >= at)
      const [[x0, y0], [x1, y1]] = [drawn[next - 1], drawn[next]]
      expect(Math.abs(y0 + ((y1 - y0) * (at - x0)) / (x1 - x0) - y[at])).toBeLessThan(0.151)
    }
  })

  it('finds a range for data with gaps, or none', () => {
    expect(symmetricRange([[NaN, -640, 200]], 100)).toEqual([-700, 700])
    expect(symmetricRange([[NaN]], 100)).toEqual([-120, 120])
  })

  it('finds the nearest sample', () => {
    expect([-5, 1.4, 1.6, 7, 99].map((x) => nearestIndexOf([1, 2, 10], x))).toEqual([0, 0, 1, 2, 2])
  })
})

it('writes numbers for people', () => {
  expect([formatNumber(-0.04, 1), formatSigned(3, 1), formatSigned(-3, 0), formatNumber(NaN, 1)]).toEqual([
    '0.0',
    '+3.0',
    '−3',
    '–',
  ])
  expect([440, 999.7, 7500, 14_000].map(formatFrequency)).toEqual([
    '440 Hz',
    '1.00 kHz',
    '7.50 kHz',
    '14.0 kHz',
  ])
})

it('hands plotly no markup from labels', () => {
  const text = '<b>mine</b> & yours'
  const axis = { label: text, unit: text, range: [0, 1], ticks: [{ value: 0, text }] } as const
  const canvas = { widthPx: 400, heightPx: 300, fontFamily: '', colour: () => '#000' }
  const chart = { title: text, x: axis, y: axis }
  const series = {
    name: text,
    x: [0],
    y: [0],
    colour: '--left',
    line: 'solid',
    widthPx: 1,
    tag: { text, x: 0 },
  }
  for (const { data, layout } of [
    lineFigure({ ...chart, series: [series] }, canvas),
    heatFigure({ ...chart, z: axis, palette: 'sequential', xValues: [0], yValues: [0], rows: [[0]] }, canvas),
  ]) {
    const drawn = JSON.stringify([data, { ...layout, uirevision: null }])
    expect(drawn).toContain('&lt;b&gt;mine&lt;/b&gt; &amp; yours')
    expect(drawn).not.toContain('<')
  }
})
