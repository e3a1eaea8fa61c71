import { gainToDb } from '../../../dsp/decibels'
import { magnitudeOf, nextPowerOfTwo } from '../../../dsp/fft'
import { type Direction, wrapAzimuthDeg } from '../../../hrtf/direction'
import { type Ear, type HrtfView, mapEars } from '../../../hrtf/hrtf-set'
import { pairAt } from '../../../hrtf/interpolation'
import { neighbourWeights } from '../../../hrtf/neighbours'
import type { SceneCosts } from './costs'
import { errorByChannelCount, formatErrors, type PooledError } from './errors'
import type { SceneFormat, SplitSet } from './format'
import type { FormatSettings } from './settings'

export interface EarPlots {
  /** `[channel][frequency]`, of the first few channels. */
  filtersDb: Float64Array[]
  errorByFrequencyDb: Float64Array
  /** `[elevation][azimuth]`, Bark-weighted. */
  errorByDirectionDb: number[][]
}

export interface ScenePlotData extends PooledError {
  channels: number
  frequenciesHz: Float64Array
  azimuthsDeg: number[]
  elevationsDeg: number[]
  ears: Record<Ear, EarPlots>
  byChannelCount: (PooledError & { channels: number })[]
  costs: SceneCosts
}

/** Direct convolution has a filter for each source, and is what the format's error is measured against. */
export interface DirectPlotData {
  frequenciesHz: Float64Array
  /** `[source][frequency]` */
  filtersDb: Record<Ear, Float64Array[]>
}

export const MOST_FILTERS_SHOWN = 8
const DIRECT_FFT_SIZES = { least: 1024, most: 16_384 }
const MAP_STEP_DEG = 5

function steps(fromDeg: number, toDeg: number): number[] {
  const first = Math.round(fromDeg / MAP_STEP_DEG)
  const length = Math.round(toDeg / MAP_STEP_DEG) - first + 1
  return Array.from({ length }, (_, step) => (first + step) * MAP_STEP_DEG)
}

export function directPlotData(view: HrtfView, directions: readonly Direction[]): DirectPlotData {
  const size = Math.min(DIRECT_FFT_SIZES.most, Math.max(DIRECT_FFT_SIZES.least, nextPowerOfTwo(view.taps)))
  const pairs = directions.map((direction) => pairAt(view, direction))
  return {
    frequenciesHz: Float64Array.from({ length: size / 2 }, (_, at) => ((at + 1) * view.sampleRateHz) / size),
    filtersDb: mapEars((ear) =>
      pairs.map((pair) => magnitudeOf(pair[ear].subarray(0, size), size).slice(1).map(gainToDb)),
    ),
  }
}

export function scenePlotData(
  split: SplitSet,
  format: SceneFormat,
  settings: FormatSettings,
  costs: SceneCosts,
): ScenePlotData {
  const { positions } = split
  const elevations = positions.map(({ elevationDeg }) => elevationDeg)
  const elevationsDeg = steps(Math.min(...elevations), Math.max(...elevations))
  const azimuthsDeg = steps(-180, 180)
  const cells = elevationsDeg.map((elevationDeg) =>
    azimuthsDeg.map((deg) => neighbourWeights(positions, { azimuthDeg: wrapAzimuthDeg(deg), elevationDeg })),
  )
  const { plainDb, barkDb, frequenciesHz } = formatErrors(split, format)
  const size = nextPowerOfTwo(2 * (frequenciesHz.length - 1))
  const ears = mapEars((ear): EarPlots => {
    const { byDirectionDb, byFrequencyDb } = formatErrors(split, format, [ear])
    return {
      filtersDb: format.filters[ear]
        .slice(0, MOST_FILTERS_SHOWN)
        .map((taps) => magnitudeOf(taps, size).slice(1).map(gainToDb)),
      errorByFrequencyDb: byFrequencyDb.slice(1),
      errorByDirectionDb: cells.map((row) =>
        row.map((cell) => cell.reduce((sum, { index, weight }) => sum + weight * byDirectionDb[index], 0)),
      ),
    }
  })
  return {
    channels: format.channels,
    plainDb,
    barkDb,
    frequenciesHz: frequenciesHz.slice(1),
    azimuthsDeg,
    elevationsDeg,
    ears,
    byChannelCount: errorByChannelCount(split, settings, Math.max(16, settings.channels)),
    costs,
  }
}
