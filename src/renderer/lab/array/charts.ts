import type { Ear } from '../../../shared/hrtf/hrtf-set'
import type { ArrayPlots } from '../../../shared/ipc/array-view'
import type { Beam } from '../../../shared/render/renderers/array/plot-data'
import type { Axis, LineChart, Series } from '../../plots/chart'
import { formatFrequency } from '../../plots/format'
import { nearestIndexOf } from '../../plots/scale'
import { sideOf } from '../../plots/polar'

const MODE_FLOOR_DB = -80
const HRTF_SPAN_DB = 60
const MOST_MODES = 7

const BEAM_STYLES: Record<Beam, Omit<Series, 'x' | 'y'>> = {
  limited: { name: 'Eigenbeam', colour: '--accent', line: 'solid', widthPx: 2 },
  eigenbeam: { name: 'No limit', colour: '--text-dim', line: 'dotted', widthPx: 1.2 },
  delayAndSum: { name: 'Delay-and-sum', colour: '--text', line: 'dashed', widthPx: 1.2 },
}

function frequencyAxis({ frequenciesHz }: ArrayPlots): Axis {
  const range = [frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]] as const
  return { label: 'Frequency', unit: 'Hz', logarithmic: true, range }
}

function beamSeries(x: number[], values: Record<Beam, number[]>): Series[] {
  return (Object.keys(BEAM_STYLES) as Beam[]).map((beam) => ({ ...BEAM_STYLES[beam], x, y: values[beam] }))
}

/** Evenly spaced orders from 0 to the highest, each tagged where it rises, over the level where the limit takes hold. */
export function modesChart(plots: ArrayPlots): LineChart {
  const { frequenciesHz: x, modesDb } = plots
  const { order: highest, limitDb } = plots.of.ring
  const step = Math.max(1, Math.ceil(highest / (MOST_MODES - 1)))
  const modes = modesDb.flatMap((y, order): Series[] => {
    if (order % step !== 0 && order !== highest) return []
    const rising = y.findIndex((db) => db > -62 + (order % (2 * step)) * (10 / step))
    const tag = { text: String(order), x: x[Math.max(rising, nearestIndexOf(x, 1.2 * x[0]))] }
    const colour = order === highest ? '--accent' : '--text-dim'
    return [
      { name: `Order ${order}`, x, y, colour, line: 'solid', widthPx: order === highest ? 2 : 1.1, tag },
    ]
  })
  const y = x.map(() => -limitDb)
  return {
    title: 'Mode strengths',
    x: frequencyAxis(plots),
    y: { label: 'Strength', unit: 'dB', range: [MODE_FLOOR_DB, 8] },
    series: [...modes, { name: 'Gain limit', x, y, colour: '--warning', line: 'dashed', widthPx: 1 }],
  }
}

export function directivityChart(plots: ArrayPlots): LineChart {
  const topDb = 5 * Math.ceil((plots.directivityDb.eigenbeam[0] + 0.5) / 5)
  return {
    title: 'Directivity index',
    caption: `order ${plots.of.ring.order}`,
    x: frequencyAxis(plots),
    y: { label: 'Directivity index', unit: 'dB', range: [0, topDb] },
    series: beamSeries(plots.frequenciesHz, plots.directivityDb),
  }
}

export function beamChart({ of, beamAnglesDeg, beamsDb }: ArrayPlots): LineChart {
  return {
    title: 'Beam pattern',
    caption: `order ${of.ring.order} at ${formatFrequency(of.beamHz)}`,
    x: { label: 'Angle', unit: '°', decimals: 0, range: [-180, 180] },
    y: { label: 'Level', unit: 'dB', range: [-40, 0] },
    series: beamSeries(beamAnglesDeg, beamsDb),
  }
}

export function hrtfChart(plots: ArrayPlots, ear: Ear): LineChart {
  const { frequenciesHz: x, hrtf, of } = plots
  const { measuredDb, approximatedDb, errorDb } = hrtf[ear]
  const topDb = 10 * Math.ceil((Math.max(...hrtf.left.measuredDb, ...hrtf.right.measuredDb) + 2) / 10)
  return {
    title: 'HRTF',
    caption: `${ear} ear at ${sideOf(of.plotAzimuthDeg)}, order ${of.ring.order}`,
    x: frequencyAxis(plots),
    y: { label: 'Magnitude', unit: 'dB', range: [topDb - HRTF_SPAN_DB, topDb] },
    series: [
      { name: 'Personal set', x, y: measuredDb, colour: '--text', line: 'dashed', widthPx: 1.2 },
      { name: 'Through the ring', x, y: approximatedDb, colour: `--${ear}`, line: 'solid', widthPx: 2 },
      { name: 'Error', x, y: errorDb, colour: '--danger', line: 'dotted', widthPx: 1.3 },
    ],
  }
}
