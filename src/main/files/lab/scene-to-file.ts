import { setImmediate as nextTurn } from 'node:timers/promises'
import { gainToDb } from '../../../shared/dsp/decibels'
import { peakOf } from '../../../shared/dsp/sample-blocks'
import type { HrtfView } from '../../../shared/hrtf/hrtf-set'
import type { ReportProgress } from '../../../shared/progress'
import { newStereoBlock } from '../../../shared/render/renderers/renderer'
import { DirectRenderer } from '../../../shared/render/renderers/scene/direct-renderer'
import type { SceneFormat } from '../../../shared/render/renderers/scene/format'
import { FormatRenderer } from '../../../shared/render/renderers/scene/format-renderer'
import { controlFramesAt } from '../../../shared/render/renderers/scene/motion'
import type { Scene } from '../../../shared/render/renderers/scene/scene'
import type { RenderSummary } from '../render-file'
import type { SceneSounds } from './scene-sounds'
import { refuseToClip } from '../wav/blocks'
import { createWav, type WavFormat, type WavWriter } from '../wav/writer'

export interface SceneJob {
  readonly scene: Scene
  readonly sounds: SceneSounds
  readonly view: HrtfView
  /** At the sounds' rate. Null for direct convolution. */
  readonly format: SceneFormat | null
  readonly gainDb: number
  readonly bits: WavFormat['bits']
  readonly output: string
  /** Where to write the 2n channels, and one filter for each. */
  readonly encoded?: string
  readonly filters?: string
}

export interface SceneSummary extends RenderSummary {
  /** How much later than the output the encoded channels decode. */
  readonly encodedLatencyFrames: number
}

const TURN_BLOCKS = 16

function interleave(channels: readonly ArrayLike<number>[], frames: number): Float32Array {
  const samples = new Float32Array(channels.length * frames)
  channels.forEach((channel, index) => {
    for (let frame = 0; frame < frames; frame++) samples[frame * channels.length + index] = channel[frame]
  })
  return samples
}

/** Streams a scene to WAV files. After a refusal, or if `report` throws, every path is as it was. */
export async function renderSceneToFile(job: SceneJob, report: ReportProgress): Promise<SceneSummary> {
  const { sounds, format, bits, gainDb } = job
  const { sampleRateHz } = sounds
  const blockFrames = controlFramesAt(sampleRateHz)
  const placements = job.scene.sources.map((source) => ({ ...source, gainDb: source.gainDb + gainDb }))
  const renderer = format
    ? new FormatRenderer(format, placements, blockFrames)
    : new DirectRenderer(job.view, sampleRateHz, placements, blockFrames)
  const { latencyFrames } = renderer
  const writers: WavWriter[] = []
  const create = (path: string, channels: number, depth: WavFormat['bits']): WavWriter => {
    writers.push(createWav(path, { sampleRateHz, channels, bits: depth }))
    return writers[writers.length - 1]
  }
  try {
    const output = create(job.output, 2, bits)
    if (format && job.filters !== undefined) {
      const filters = [...format.filters.left, ...format.filters.right]
      create(job.filters, filters.length, 32).write(interleave(filters, filters[0].length), filters[0].length)
    }
    if (format && renderer instanceof FormatRenderer && job.encoded !== undefined) {
      const encoded = create(job.encoded, 2 * format.channels, 32)
      renderer.onEncoded = (channels, frames) => encoded.write(interleave(channels, frames), frames)
    }
    const inputs = placements.map(() => new Float32Array(blockFrames))
    const ears = newStereoBlock(blockFrames)
    const totalFrames = sounds.frames + renderer.tailFrames
    let peak = 0
    const clips = (): boolean => bits !== 32 && peak > 1
    for (let start = 0; start < totalFrames; start += blockFrames) {
      const frames = Math.min(blockFrames, totalFrames - start)
      sounds.read(start, inputs, frames)
      renderer.process(inputs, ears, frames)
      const block = interleave(ears, frames).subarray(2 * Math.max(0, latencyFrames - start))
      peak = Math.max(peak, peakOf(block, block.length))
      // After a clip the rest is still rendered, to find the gain that fits all of it.
      if (!clips()) output.write(block, block.length / 2)
      if ((start / blockFrames) % TURN_BLOCKS !== 0) continue
      await nextTurn()
      report(start / totalFrames)
    }
    const peakDbfs = peak === 0 ? -Infinity : gainToDb(peak)
    if (clips()) throw refuseToClip('scene', peakDbfs, bits, gainDb)
    for (const writer of writers) writer.finish()
    return { frames: totalFrames - latencyFrames, peakDbfs, encodedLatencyFrames: latencyFrames }
  } finally {
    for (const writer of writers) writer.abort()
  }
}
