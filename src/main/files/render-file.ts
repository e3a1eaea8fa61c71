import { dbToGain, gainToDb } from '../../shared/dsp/decibels'
import { nextPowerOfTwo } from '../../shared/dsp/fft'
import type { HrtfView } from '../../shared/hrtf/hrtf-set'
import type { ReportProgress } from '../../shared/progress'
import { offlineBlocks } from '../../shared/render/offline-blocks'
import type { Layout } from '../../shared/render/layouts'
import {
  type LoudspeakerFilters,
  loudspeakerPairs,
  LoudspeakerRenderer,
  scalePair,
} from '../../shared/render/renderers/loudspeakers/loudspeaker-renderer'
import { gainsOf } from '../../shared/render/loudspeaker-setup'
import { renderBlocks } from '../../shared/render/render-blocks'
import type { Source } from '../../shared/render/renderers/renderer'
import { addPairs, type Room, roomAt } from '../../shared/render/room/room'
import type { DownmixGains } from '../../shared/render/mix/channel-roles'
import { writeBlocks } from './wav/blocks'
import type { WavFormat } from './wav/writer'

export interface RenderSettings {
  readonly layout: Layout
  readonly gainDb: number
  /** On top of `gainDb`. */
  readonly lfeGainDb: number
  readonly lfeLowPassHz?: number | null
  readonly room?: Room
  /** For each channel. A plain stereo downmix then takes the place of the loudspeakers and the room. */
  readonly downmix?: readonly DownmixGains[]
  readonly bits: WavFormat['bits']
}

export interface RenderSummary {
  readonly frames: number
  /** −Infinity for silence. */
  readonly peakDbfs: number
}

const SHORTEST_PARTITION_FRAMES = 512
const LONGEST_PARTITION_FRAMES = 16_384
/** A block of 7.1 stays in the processor's cache from reading to writing. */
const BLOCK_FRAMES = 4096

/** Streams a binaural downmix to a WAV file. After a refusal, or if `report` throws, the path is as it was. */
export async function renderToFile(
  path: string,
  source: Source,
  view: HrtfView,
  settings: RenderSettings,
  report: ReportProgress,
): Promise<RenderSummary> {
  const { sampleRateHz } = source
  const { bits, gainDb } = settings
  const filters = filtersFor(view, sampleRateHz, settings)
  const { frames, peak } = await writeBlocks(
    path,
    offlineBlocks(source, filters) ?? partitionedBlocks(source, filters),
    { sampleRateHz, channels: 2, bits, gainDb, expectedFrames: source.frames + tapsOf(filters) },
    report,
  )
  return { frames, peakDbfs: peak === 0 ? -Infinity : gainToDb(peak) }
}

function tapsOf({ pairs }: LoudspeakerFilters): number {
  return Math.max(...pairs.map((pair) => pair?.left.length ?? 0))
}

function partitionedBlocks(source: Source, filters: LoudspeakerFilters): Iterable<Float32Array> {
  const taps = Math.max(SHORTEST_PARTITION_FRAMES, tapsOf(filters))
  const partitionFrames = Math.min(LONGEST_PARTITION_FRAMES, nextPowerOfTwo(taps))
  const renderer = new LoudspeakerRenderer(filters, partitionFrames)
  return renderBlocks(source, renderer, Math.max(BLOCK_FRAMES, partitionFrames))
}

function filtersFor(view: HrtfView, sampleRateHz: number, settings: RenderSettings): LoudspeakerFilters {
  const gain = dbToGain(settings.gainDb)
  if (settings.downmix) {
    const pairs = settings.downmix.map(([left, right]) => ({
      left: Float64Array.of(gain * left),
      right: Float64Array.of(gain * right),
    }))
    return { sampleRateHz, pairs, lfeGain: 0 }
  }
  // LFE channels share one gain, so one that is off becomes a silent loudspeaker.
  const directions = settings.layout.channels.map(
    ({ direction, off }) => direction ?? (off ? { azimuthDeg: 0, elevationDeg: 0 } : null),
  )
  const trims = gainsOf(settings.layout, settings.lfeGainDb)
  const pairs = loudspeakerPairs(view, directions, sampleRateHz).map((pair, channel) => {
    const [direction, { room }] = [directions[channel], settings]
    if (!pair || !direction) return null
    const whole = room ? addPairs(pair, roomAt(view, direction, room, sampleRateHz)) : pair
    return scalePair(whole, gain * trims[channel])
  })
  return {
    sampleRateHz,
    pairs,
    lfeGain: gain * (trims[pairs.indexOf(null)] ?? 0),
    lfeLowPassHz: settings.lfeLowPassHz ?? undefined,
  }
}
