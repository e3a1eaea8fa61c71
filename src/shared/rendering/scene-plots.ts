import { gainToDb } from '../dsp/decibels'
import { magnitudeOf, nextPowerOfTwo } from '../dsp/fft'
import { wrapAzimuthDeg } from '../hrtf/direction'
import { type Ear, type HrtfView, mapEars } from '../hrtf/hrtf-set'
import { neighbourWeights } from '../hrtf/neighbours'
import { newStereoBlock } from './renderer'
import { DirectRenderer } from './scene/direct-renderer'
import { errorByChannelCount, formatErrors, type PooledError } from './scene/errors'
import { decompose, formatAtRate, type SceneFormat, type SplitSet } from './scene/format'
import { FormatRenderer } from './scene/format-renderer'
import type { SceneRenderer } from './scene/motion'
import { DEFAULT_FORMAT, type FormatSettings } from './scene/settings'

export interface EarPlots {
  /** `[channel][frequency]`, of the first few channels. */
  filtersDb: Float64Array[]
  errorByFrequencyDb: Float64Array
  /** `[elevation][azimuth]`, Bark-weighted. */
  errorByDirectionDb: number[][]
}

/** Percent of one core, timed on this computer. */
export interface SceneCosts {
  sources: number
  channels: number[]
  formatPercent: Record<'still' | 'moving', number[]>
  directPercent: Record<'still' | 'moving', number>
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

const MOST_FILTERS_SHOWN = 8
const MAP_STEP_DEG = 5
const TIMED_CHANNELS = [1, 2, 4, 8, 12, 16]
const TIMED_SOURCES = 32
const TIMED_BLOCK_FRAMES = 512

function steps(fromDeg: number, toDeg: number): number[] {
  const first = Math.round(fromDeg / MAP_STEP_DEG)
  const length = Math.round(toDeg / MAP_STEP_DEG) - first + 1
  return Array.from({ length }, (_, step) => (first + step) * MAP_STEP_DEG)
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

/** Takes the quickest of several blocks, which leaves out compilation and whatever else the computer is doing. */
export function timeScenes(split: SplitSet, view: HrtfView, nowMs: () => number): SceneCosts {
  const { sampleRateHz, positions } = view
  const still = Array.from({ length: TIMED_SOURCES }, (_, index) => positions[index % positions.length])
  const moving = still.map((start) => ({
    ...start,
    path: [{ ...start, timeSeconds: 10, azimuthDeg: start.azimuthDeg + 360 }],
  }))
  const inputs = still.map(() => Float32Array.from({ length: TIMED_BLOCK_FRAMES }, (_, at) => Math.sin(at)))
  const outputs = newStereoBlock(TIMED_BLOCK_FRAMES)
  function percentOf(renderer: SceneRenderer, runs: number): number {
    let leastMs = Infinity
    for (let run = 0; run < runs; run++) {
      const startMs = nowMs()
      for (let block = 0; block < 2; block++) renderer.process(inputs, outputs, TIMED_BLOCK_FRAMES)
      leastMs = Math.min(leastMs, nowMs() - startMs)
    }
    return (leastMs * sampleRateHz) / (20 * TIMED_BLOCK_FRAMES)
  }
  const formats = TIMED_CHANNELS.map((channels) =>
    formatAtRate(decompose(split, { ...DEFAULT_FORMAT, channels }), sampleRateHz),
  )
  const formatPercent = (places: typeof still): number[] =>
    formats.map((format) => percentOf(new FormatRenderer(format, places, TIMED_BLOCK_FRAMES), 24))
  const directPercent = (places: typeof still, runs: number): number =>
    percentOf(new DirectRenderer(view, sampleRateHz, places, TIMED_BLOCK_FRAMES), runs)
  return {
    sources: TIMED_SOURCES,
    channels: TIMED_CHANNELS,
    formatPercent: { moving: formatPercent(moving), still: formatPercent(still) },
    directPercent: { moving: directPercent(moving, 4), still: directPercent(still, 24) },
  }
}
