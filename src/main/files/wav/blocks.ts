import { gainToDb } from '../../../shared/dsp/decibels'
import { peakOf } from '../../../shared/dsp/sample-blocks'
import type { ReportProgress } from '../../../shared/progress'
import { Refusal } from '../../../shared/refusal'
import { Pacer } from '../pacer'
import { createWav, type WavFormat } from './writer'

export interface BlockFormat extends WavFormat {
  /** For progress only. */
  readonly expectedFrames: number
  /** Left out at the start, to remove a renderer's latency. */
  readonly skippedFrames?: number
  /** The gain that the blocks already have, from which a refusal to clip names one that fits. */
  readonly gainDb?: number
  /** What such a refusal calls the sound. */
  readonly subject?: string
}

export interface Written {
  readonly frames: number
  readonly peak: number
}

/** `gainDb` is the gain that gave this peak. */
function refuseToClip(subject: string, peakDbfs: number, bits: number, gainDb: number): Refusal {
  const fittingDb = Math.floor(10 * (gainDb - peakDbfs - 0.001)) / 10
  return new Refusal(
    `The ${subject} peaks at +${peakDbfs.toFixed(2)} dBFS and would clip at ${bits} bits: use --gain ${fittingDb.toFixed(1)} or lower, or --bits 32.`,
  )
}

/** Streams interleaved blocks to a WAV file. After a refusal, or if `report` throws, the path is as it was. */
export async function writeBlocks(
  path: string,
  blocks: Iterable<Float32Array>,
  format: BlockFormat,
  report: ReportProgress,
): Promise<Written> {
  const { channels, bits, expectedFrames, skippedFrames = 0, gainDb = 0, subject = 'render' } = format
  const writer = createWav(path, format)
  let toSkip = skippedFrames * channels
  const pacer = new Pacer(report)
  let [frames, peak] = [0, 0]
  const clips = (): boolean => bits !== 32 && peak > 1
  try {
    for (const whole of blocks) {
      const block = whole.subarray(Math.min(toSkip, whole.length))
      toSkip -= whole.length - block.length
      if (block.length === 0) continue
      peak = Math.max(peak, peakOf(block, block.length))
      // After a clip the rest is still rendered, to find the gain that fits all of it.
      if (!clips()) writer.write(block, block.length / channels)
      frames += block.length / channels
      if (pacer.isDue) await pacer.takeTurn(frames / expectedFrames)
    }
    await pacer.takeTurn(1)
    if (clips()) throw refuseToClip(subject, gainToDb(peak), bits, gainDb)
    writer.finish()
    return { frames, peak }
  } finally {
    writer.abort()
  }
}
