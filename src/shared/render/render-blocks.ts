import { newSampleBlocks } from '../dsp/sample-blocks'
import type { Source, Renderer } from './renderers/renderer'

/**
 * A whole programme through a renderer, tail included, as `[frame][ear]`. Every block is the same memory, so use each
 * before asking for the next.
 */
export function* renderBlocks(
  source: Source,
  renderer: Renderer,
  blockFrames: number,
): Generator<Float32Array> {
  const { channels } = source
  const { interleaved, inputs, ears, output, split, join } = newSampleBlocks(channels, blockFrames)
  for (let left = source.frames + renderer.tailFrames; left > 0; left -= blockFrames) {
    const frames = Math.min(left, blockFrames)
    interleaved.fill(0, source.read(interleaved, frames) * channels)
    split(frames)
    renderer.process(inputs, ears, frames)
    join(frames)
    yield output.subarray(0, 2 * frames)
  }
}
