import { EARS } from '../../shared/hrtf/hrtf-set'
import type { EarCurves } from '../../shared/ipc/measure-page'
import type { LineChart, Series } from '../plots/chart'
import { EAR_STYLES } from '../plots/ear-styles'

function seriesOf(curves: EarCurves): Series[] {
  return EARS.map((ear) => {
    const { name, colour, widthPx } = EAR_STYLES[ear]
    return { name, colour, widthPx, line: 'solid', x: curves.x, y: curves[ear] }
  })
}

function topDbOf({ left, right }: EarCurves): number {
  return 5 * Math.ceil((Math.max(...[...left, ...right].filter(Number.isFinite)) + 1) / 5)
}

export function spectrumChart(title: string, curves: EarCurves, spanDb = 45): LineChart {
  const topDb = topDbOf(curves)
  return {
    title,
    x: {
      label: 'Frequency',
      unit: 'Hz',
      logarithmic: true,
      range: [curves.x[0], curves.x[curves.x.length - 1]],
    },
    y: { label: 'Level', unit: 'dB', range: [topDb - spanDb, topDb] },
    series: seriesOf(curves),
  }
}

export function decayChart(curves: EarCurves): LineChart {
  return {
    title: 'Decay',
    x: { label: 'Time', unit: 'ms', decimals: 0, range: [0, curves.x[curves.x.length - 1]] },
    y: { label: 'Level', unit: 'dB', range: [-90, 0] },
    series: seriesOf(curves),
  }
}
