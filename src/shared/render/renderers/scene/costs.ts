import type { HrtfView } from '../../../hrtf/hrtf-set'
import { OfflineGraph } from '../../offline'
import type { RendererPlan } from '../../plan'
import { controlFramesAt, newStereoBlock } from '../renderer'
import { decompose, formatAtRate, type SplitSet } from './format'
import type { Placement } from './placement'
import { DEFAULT_FORMAT } from './settings'

/** Percent of one core, timed on this computer. */
export interface SceneCosts {
  sources: number
  channels: number[]
  formatPercent: Record<'still' | 'moving', number[]>
  directPercent: Record<'still' | 'moving', number>
}

const TIMED_CHANNELS = [1, 2, 4, 8, 12, 16]
const TIMED_SOURCES = 32

/** Takes the quickest of several blocks, which leaves out compilation and whatever else the computer is doing. */
export function timeScenes(split: SplitSet, view: HrtfView, nowMs: () => number): SceneCosts {
  const { sampleRateHz, positions } = view
  const blockFrames = controlFramesAt(sampleRateHz)
  const still = Array.from({ length: TIMED_SOURCES }, (_, index) => positions[index % positions.length])
  const moving = still.map((start) => ({
    ...start,
    path: [{ ...start, timeSeconds: 10, azimuthDeg: start.azimuthDeg + 360 }],
  }))
  const inputs = still.map(() => Float32Array.from({ length: blockFrames }, (_, at) => Math.sin(at)))
  const outputs = newStereoBlock(blockFrames)
  function percentOf(renderer: RendererPlan, placements: readonly Placement[], runs: number): number {
    const graph = new OfflineGraph({ renderer, placements }, { channels: TIMED_SOURCES, sampleRateHz })
    let leastMs = Infinity
    for (let run = 0; run < runs; run++) {
      const startMs = nowMs()
      for (let block = 0; block < 2; block++) graph.process(inputs, outputs, blockFrames)
      leastMs = Math.min(leastMs, nowMs() - startMs)
    }
    return (leastMs * sampleRateHz) / (20 * blockFrames)
  }
  const formats = TIMED_CHANNELS.map((channels) =>
    formatAtRate(decompose(split, { ...DEFAULT_FORMAT, channels }), sampleRateHz),
  )
  const formatPercent = (places: typeof still): number[] =>
    formats.map((format) => percentOf({ kind: 'format', format }, places, 24))
  const directPercent = (places: typeof still, runs: number): number =>
    percentOf({ kind: 'direct', set: view }, places, runs)
  return {
    sources: TIMED_SOURCES,
    channels: TIMED_CHANNELS,
    formatPercent: { moving: formatPercent(moving), still: formatPercent(still) },
    directPercent: { moving: directPercent(moving, 4), still: directPercent(still, 24) },
  }
}
