import { setImmediate as nextTurn } from 'node:timers/promises'
import { dbToGain, gainToDb } from '../../shared/dsp/decibels'
import { nextPowerOfTwo } from '../../shared/dsp/fft'
import { peakOf } from '../../shared/dsp/sample-blocks'
import type { HrtfView } from '../../shared/hrtf/hrtf-set'
import type { ReportProgress } from '../../shared/progress'
import { Refusal } from '../../shared/refusal'
import { directionsOf, type Layout } from '../../shared/rendering/layouts'
import { loudspeakerPairs, LoudspeakerRenderer, scalePair } from '../../shared/rendering/loudspeaker-renderer'
import { renderBlocks } from '../../shared/rendering/render-blocks'
import type { ProgrammeSource } from '../../shared/rendering/renderer'
import { createWav, type WavFormat } from '../files/wav-writer'

export interface RenderSettings {
  readonly layout: Layout
  readonly gainDb: number
  /** On top of `gainDb`. */
  readonly lfeGainDb: number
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
/** How many frames pass between chances to report and to be interrupted. */
const TURN_FRAMES = 65_536

/** Streams a binaural downmix to a WAV file. After a refusal, or if `report` throws, the path is as it was. */
export async function renderToFile(
  path: string,
  source: ProgrammeSource,
  view: HrtfView,
  settings: RenderSettings,
  report: ReportProgress,
): Promise<RenderSummary> {
  const { sampleRateHz } = source
  const { bits, gainDb } = settings
  const { renderer, partitionFrames } = rendererFor(view, sampleRateHz, settings)
  const writer = createWav(path, { sampleRateHz, channels: 2, bits })
  const totalFrames = source.frames + renderer.tailFrames
  let peak = 0
  let frames = 0
  const clips = (): boolean => bits !== 32 && peak > 1
  try {
    for (const block of renderBlocks(source, renderer, Math.max(BLOCK_FRAMES, partitionFrames))) {
      peak = Math.max(peak, peakOf(block, block.length))
      // After a clip the rest is still rendered, to find the gain that fits all of it.
      if (!clips()) writer.write(block, block.length / 2)
      frames += block.length / 2
      if (frames % TURN_FRAMES !== 0 && frames < totalFrames) continue
      await nextTurn()
      report(frames / totalFrames)
    }
    const peakDbfs = peak === 0 ? -Infinity : gainToDb(peak)
    if (clips()) {
      const fittingDb = Math.floor(10 * (gainDb - peakDbfs - 0.001)) / 10
      throw new Refusal(
        `The render peaks at +${peakDbfs.toFixed(2)} dBFS and would clip at ${bits} bits: use --gain ${fittingDb.toFixed(1)} or lower, or --bits 32.`,
      )
    }
    writer.finish()
    return { frames, peakDbfs }
  } finally {
    writer.abort()
  }
}

function rendererFor(
  view: HrtfView,
  sampleRateHz: number,
  settings: RenderSettings,
): { renderer: LoudspeakerRenderer; partitionFrames: number } {
  const gain = dbToGain(settings.gainDb)
  const pairs = loudspeakerPairs(view, directionsOf(settings.layout), sampleRateHz).map(
    (pair) => pair && scalePair(pair, gain),
  )
  const taps = Math.max(SHORTEST_PARTITION_FRAMES, ...pairs.map((pair) => pair?.left.length ?? 0))
  const partitionFrames = Math.min(LONGEST_PARTITION_FRAMES, nextPowerOfTwo(taps))
  const filters = { sampleRateHz, pairs, lfeGain: gain * dbToGain(settings.lfeGainDb) }
  return { renderer: new LoudspeakerRenderer(filters, partitionFrames), partitionFrames }
}
