import type { ReportProgress } from '../../progress'
import { DEFAULT_LEVEL_DB_SPL } from './bands'
import { BasicComparison, type BasicGrade } from './basic-comparison'
import { BasicEar, basicFrames } from './basic-ear'
import { HOP_SAMPLES } from './fft-bands'
import { fftFrameCount } from './fft-ear-model'
import type { NoGrade } from './frame-selection'
import { blocksFor, type Signal } from './signal'

const BLOCK_HOPS = 128

export interface PeaqOptions {
  readonly levelDbSpl?: number
  readonly report?: ReportProgress
}

/**
 * PEAQ's basic version (ITU-R BS.1387-1), read as GstPEAQ reads it. The signals must be aligned, and alike in
 * length and in their one or two channels.
 */
export function gradeBasic(reference: Signal, test: Signal, options: PeaqOptions = {}): BasicGrade | NoGrade {
  if (reference.channels !== test.channels || reference.length !== test.length)
    throw new RangeError('PEAQ needs two signals of one length and channel count.')
  const sides = [reference, test].map((signal) => {
    const blocks = blocksFor(signal, (BLOCK_HOPS + 1) * HOP_SAMPLES)
    const ears = blocks.map(() => new BasicEar(options.levelDbSpl ?? DEFAULT_LEVEL_DB_SPL))
    return { signal, blocks, ears, frames: basicFrames(signal.channels) }
  })
  const comparison = new BasicComparison(reference.channels)
  const count = fftFrameCount(reference.length)
  for (let frame = 0; frame < count; frame++) {
    const hop = frame % BLOCK_HOPS
    if (hop === 0) options.report?.(frame / count)
    for (const { signal, blocks, ears, frames } of sides) {
      if (hop === 0) signal.read(frame * HOP_SAMPLES, blocks)
      for (let c = 0; c < ears.length; c++) ears[c].process(blocks[c], hop, frames[c])
    }
    comparison.add(sides[0].frames, sides[1].frames)
  }
  return comparison.grade()
}
