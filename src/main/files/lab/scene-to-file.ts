import type { HrtfView } from '../../../shared/hrtf/hrtf-set'
import type { ReportProgress } from '../../../shared/progress'
import { renderOffline } from '../../../shared/render/offline'
import type { RendererPlan } from '../../../shared/render/plan'
import type { SceneFormat } from '../../../shared/render/renderers/scene/format'
import { FormatRenderer } from '../../../shared/render/renderers/scene/format-renderer'
import type { Scene } from '../../../shared/render/renderers/scene/scene'
import { planarSource } from '../../../shared/render/sources/source'
import { type RenderSummary, writeRender } from '../programme/render-file'
import { createWav, type WavFormat, type WavWriter } from '../wav/writer'
import type { SceneSounds } from './scene-sounds'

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
  const placements = job.scene.sources.map((source) => ({ ...source, gainDb: source.gainDb + gainDb }))
  const renderer: RendererPlan = format ? { kind: 'format', format } : { kind: 'direct', set: job.view }
  const render = renderOffline(
    { renderer, placements },
    planarSource({ ...sounds, channels: placements.length }, sounds.read),
  )
  const writers: WavWriter[] = []
  const create = (path: string, channels: number): WavWriter => {
    writers.push(createWav(path, { sampleRateHz, channels, bits: 32 }))
    return writers[writers.length - 1]
  }
  try {
    if (format && job.filters !== undefined) {
      const filters = [...format.filters.left, ...format.filters.right]
      create(job.filters, filters.length).write(interleave(filters, filters[0].length), filters[0].length)
    }
    if (format && render.renderer instanceof FormatRenderer && job.encoded !== undefined) {
      const encoded = create(job.encoded, 2 * format.channels)
      render.renderer.onEncoded = (channels, frames) => encoded.write(interleave(channels, frames), frames)
    }
    const summary = await writeRender(
      job.output,
      render,
      { sampleRateHz, bits, gainDb, subject: 'scene' },
      report,
    )
    for (const writer of writers) writer.finish()
    return { ...summary, encodedLatencyFrames: render.latencyFrames }
  } finally {
    for (const writer of writers) writer.abort()
  }
}
