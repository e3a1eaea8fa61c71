import { newStereoBlock, type ProgrammeSource, type Renderer } from './renderer'

/**
 * A whole programme through a renderer, tail included, as `[frame][ear]`. Every block is the same memory, so use each
 * before asking for the next.
 */
export function* renderBlocks(
  source: ProgrammeSource,
  renderer: Renderer,
  blockFrames: number,
): Generator<Float32Array> {
  const { channels } = source
  const interleaved = new Float32Array(blockFrames * channels)
  const inputs = Array.from({ length: channels }, () => new Float32Array(blockFrames))
  const ears = newStereoBlock(blockFrames)
  const output = new Float32Array(2 * blockFrames)
  for (let left = source.frames + renderer.tailFrames; left > 0; left -= blockFrames) {
    const frames = Math.min(left, blockFrames)
    interleaved.fill(0, source.read(interleaved, frames) * channels)
    deinterleave(interleaved, inputs, frames)
    renderer.process(inputs, ears, frames)
    interleave(ears, output, frames)
    yield output.subarray(0, 2 * frames)
  }
}

function deinterleave(from: Float32Array, into: readonly Float32Array[], frames: number): void {
  for (let channel = 0; channel < into.length; channel++) {
    const samples = into[channel]
    for (let frame = 0; frame < frames; frame++) samples[frame] = from[frame * into.length + channel]
  }
}

function interleave(from: readonly Float32Array[], into: Float32Array, frames: number): void {
  for (let channel = 0; channel < from.length; channel++) {
    const samples = from[channel]
    for (let frame = 0; frame < frames; frame++) into[frame * from.length + channel] = samples[frame]
  }
}
