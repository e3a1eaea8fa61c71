import { type Ear, EARS } from '../../../shared/hrtf/hrtf-set'
import type { SceneCosts } from '../../../shared/render/renderers/scene/costs'
import type { DirectPlotData, ScenePlotData } from '../../../shared/render/renderers/scene/plot-data'
import type { Axis, HeatChart, LineChart, Range, Series } from '../../plots/chart'
import { EAR_STYLES } from '../../plots/ear-styles'
import { peakOf } from '../../plots/scale'

/** The ears' colours are kept for the ears. */
const FILTER_COLOURS = ['--accent', '--warning', '--text', '--danger'] as const

function frequencyAxis({ frequenciesHz }: Pick<ScenePlotData, 'frequenciesHz'>): Axis {
  const range: Range = [100, Math.min(20_000, frequenciesHz[frequenciesHz.length - 1])]
  return { label: 'Frequency', unit: 'Hz', logarithmic: true, range }
}

function channelAxis(most: number): Axis {
  return { label: 'Channels for each ear', unit: '', decimals: 0, range: [1, most] }
}

function errorAxis(rows: ArrayLike<number>[]): Axis {
  const deepestDb = Math.min(
    80,
    Math.max(
      10,
      peakOf(rows, (db) => -db),
    ),
  )
  return { label: 'Error', unit: 'dB', range: [-5 * Math.ceil(deepestDb / 5), 0] }
}

export function filtersChart(data: ScenePlotData, ear: Ear): LineChart {
  const { filtersDb } = data.ears[ear]
  const caption =
    filtersDb.length < data.channels
      ? `The first ${filtersDb.length} of the ${ear} ear's ${data.channels} filters`
      : `Every filter of the ${ear} ear`
  return { title: 'Shared filters', caption, ...magnitudes(data, filtersDb) }
}

export function directFiltersChart(data: DirectPlotData, ear: Ear, sources: number): LineChart {
  const filtersDb = data.filtersDb[ear]
  const which = filtersDb.length < sources ? `the first ${filtersDb.length} sources` : 'each source'
  const caption = `The ${ear} ear's response for ${which}, as its sound starts`
  return { title: "Sources' filters", caption, ...magnitudes(data, filtersDb) }
}

function magnitudes(
  data: Pick<ScenePlotData, 'frequenciesHz'>,
  filtersDb: Float64Array[],
): Pick<LineChart, 'x' | 'y' | 'series'> {
  const topDb = 10 * Math.ceil(peakOf(filtersDb) / 10)
  return {
    x: frequencyAxis(data),
    y: { label: 'Magnitude', unit: 'dB', range: [topDb - 50, topDb] },
    series: filtersDb.map((y, channel) => ({
      name: String(channel + 1),
      x: data.frequenciesHz,
      y,
      colour: FILTER_COLOURS[channel % FILTER_COLOURS.length],
      line: channel < FILTER_COLOURS.length ? 'solid' : 'dotted',
      widthPx: channel === 0 ? 2.2 : 1.4,
      tag: { text: String(channel + 1), x: 120 * 1.3 ** channel },
    })),
  }
}

export function directionChart(data: ScenePlotData, ear: Ear): HeatChart {
  const { azimuthsDeg, elevationsDeg } = data
  const rows = data.ears[ear].errorByDirectionDb
  const ticks = ['180', '90 R', '0', '90 L', '180'].map((text, at) => ({ text, value: 90 * at - 180 }))
  const elevations: Range = [elevationsDeg[0] - 2.5, elevationsDeg[elevationsDeg.length - 1] + 2.5]
  return {
    title: 'Bark-weighted error by direction',
    caption: `${ear} ear`,
    x: { label: 'Azimuth', unit: '°', decimals: 0, range: [180, -180], ticks },
    y: { label: 'Elevation', unit: '°', decimals: 0, range: elevations },
    z: errorAxis(rows),
    palette: 'sequential',
    xValues: azimuthsDeg,
    yValues: elevationsDeg,
    rows,
  }
}

export function frequencyChart(data: ScenePlotData): LineChart {
  const series = EARS.map((ear, side): Series => {
    const { name, letter, colour, widthPx } = EAR_STYLES[ear]
    const y = data.ears[ear].errorByFrequencyDb
    return {
      name,
      x: data.frequenciesHz,
      y,
      colour,
      widthPx,
      line: 'solid',
      tag: { text: letter, x: 130 + 60 * side },
    }
  })
  return {
    title: 'Error by frequency',
    x: frequencyAxis(data),
    y: errorAxis(series.map(({ y }) => y)),
    series,
  }
}

export function channelsChart({ byChannelCount, channels }: ScenePlotData): LineChart {
  const x = byChannelCount.map((row) => row.channels)
  const [bark, plain] = [byChannelCount.map((row) => row.barkDb), byChannelCount.map((row) => row.plainDb)]
  return {
    title: 'Error by channel count',
    x: channelAxis(x.length),
    y: errorAxis([bark, plain]),
    markerX: channels,
    series: [
      { name: 'Bark-weighted', x, y: bark, colour: '--accent', line: 'solid', widthPx: 2.2 },
      { name: 'Unweighted', x, y: plain, colour: '--text', line: 'dashed', widthPx: 1.4 },
    ],
  }
}

export function costChart({ costs, channels }: { costs: SceneCosts; channels?: number }): LineChart {
  const x = costs.channels
  const series = (['moving', 'still'] as const).flatMap((motion): Series[] => {
    const style = { x, line: motion === 'moving' ? 'solid' : 'dashed' } as const
    const direct = x.map(() => costs.directPercent[motion])
    return [
      {
        ...style,
        name: `Format, ${motion}`,
        y: costs.formatPercent[motion],
        colour: '--accent',
        widthPx: 2.2,
      },
      { ...style, name: `Direct, ${motion}`, y: direct, colour: '--text', widthPx: 1.2 },
    ]
  })
  const percents = series.flatMap(({ y }) => Array.from(y))
  const range: Range = [Math.min(...percents) / 1.5, Math.max(...percents) * 1.5]
  return {
    title: 'Cost by channel count',
    caption: `${costs.sources} sources, timed here`,
    x: channelAxis(x[x.length - 1]),
    y: { label: 'Load on one core', unit: '%', logarithmic: true, range },
    markerX: channels,
    series,
  }
}
