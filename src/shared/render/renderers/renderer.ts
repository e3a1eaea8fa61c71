import type { StereoBlock } from '../../dsp/convolver'

/** A way to make two ears' signals from some channels. Processing takes any block length and never allocates. */
export interface Renderer {
  readonly latencyFrames: number
  /** How long the output goes on after the input has ended. */
  readonly tailFrames: number
  /** `inputs` is `[channel][frame]`. Overwrites the first `frames` of both outputs. */
  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void
  reset(): void
}

/** Multichannel audio that is read a block at a time. An open WAV file is one. */
export interface Source {
  readonly sampleRateHz: number
  readonly channels: number
  readonly frames: number
  /** Fills `into` as `[frame][channel]`. Returns the frames read, which are fewer only at the end. */
  read(into: Float32Array, frames: number): number
  seek(frame: number): void
  close(): void
}

/** +60 dBFS. A float file or device can hold anything, and anything above this is damage rather than sound. */
export const LARGEST_SAMPLE = 1000

/** Every gain and filter change that is heard takes this long: too slow to click, too quick to feel. */
export function fadeFramesAt(sampleRateHz: number): number {
  return Math.round(0.02 * sampleRateHz)
}

export function newStereoBlock(frames: number): StereoBlock {
  return [new Float32Array(frames), new Float32Array(frames)]
}
