import { dbToGain, gainToDb } from '../../../shared/dsp/decibels'
import type { ReportProgress } from '../../../shared/progress'
import { type OfflineOptions, type OfflineRender, renderOffline } from '../../../shared/render/offline'
import type { RenderPlan } from '../../../shared/render/plan'
import type { Source } from '../../../shared/render/sources/source'
import { type BlockFormat, writeBlocks } from '../wav/blocks'
import type { WavFormat } from '../wav/writer'

export interface FileFormat {
  readonly bits: WavFormat['bits']
  readonly gainDb: number
}

export interface RenderSummary {
  readonly frames: number
  /** −Infinity for silence. */
  readonly peakDbfs: number
}

/** Streams a source through a plan to a WAV file. After a refusal, or if `report` throws, the path is as it was. */
export function renderToFile(
  path: string,
  plan: RenderPlan,
  source: Source,
  { head, ...format }: FileFormat & Pick<OfflineOptions, 'head'>,
  report: ReportProgress,
): Promise<RenderSummary> {
  const render = renderOffline(plan, source, { head, gain: dbToGain(format.gainDb) })
  return writeRender(path, render, { ...format, sampleRateHz: source.sampleRateHz }, report)
}

/** Leaves the renderer's latency out, so that the file lines up with its source. */
export async function writeRender(
  path: string,
  { blocks, frames: total, latencyFrames }: OfflineRender,
  format: FileFormat & Pick<BlockFormat, 'sampleRateHz' | 'subject'>,
  report: ReportProgress,
): Promise<RenderSummary> {
  const length = { skippedFrames: latencyFrames, expectedFrames: total - latencyFrames }
  const { frames, peak } = await writeBlocks(path, blocks, { ...format, ...length, channels: 2 }, report)
  return { frames, peakDbfs: peak === 0 ? -Infinity : gainToDb(peak) }
}
