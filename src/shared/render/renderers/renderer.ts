import type { FilterTaps, StereoBlock } from '../../dsp/convolution/convolver-types'
import { nextPowerOfTwo } from '../../dsp/fft'
import type { Ramp } from '../../dsp/ramp'
import type { RendererFilters } from '../plan'
import type { HeadPose } from '../tracking/head-pose'
import type { Placement } from './scene/placement'

/** Where the listener and the sounds are at one moment. */
export interface Pose {
  readonly head: HeadPose
  /** For each channel, in the room. A placement that has not changed keeps its identity. */
  readonly places: readonly (Placement | null)[]
}

/** New responses for some channels of a renderer that convolves them. */
export interface MovedResponses {
  readonly pairs: readonly (FilterTaps | null)[]
  readonly fadeFrames: number
}

/** A way to make two ears' signals from some channels. Processing takes any block length and never allocates. */
export interface Renderer {
  readonly latencyFrames: number
  /** How long the output goes on after the input has ended. */
  readonly tailFrames: number
  /** `inputs` is `[channel][frame]`. Overwrites the first `frames` of both outputs. */
  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void
  /** Crossfades to these filters. False if they need a renderer of their own. */
  setFilters(filters: RendererFilters): boolean
  /** Glides there. A pose that takes interpolated responses comes with them, from `Steering`. */
  setPose(pose: Pose, responses?: MovedResponses): void
}

/** A change that is heard takes this long: too slow to click, too quick to feel. */
export function fadeFramesAt(sampleRateHz: number): number {
  return Math.round(0.02 * sampleRateHz)
}

/** Moving sounds are steered this often, about every 11 ms, and glide in between. */
export function controlFramesAt(sampleRateHz: number): number {
  return nextPowerOfTwo(sampleRateHz / 100)
}

export function newStereoBlock(frames: number): StereoBlock {
  return [new Float32Array(frames), new Float32Array(frames)]
}

export function addBlock(outputs: StereoBlock, added: StereoBlock, frames: number, gain?: Ramp): void {
  const [left, right] = [outputs[0], outputs[1]]
  for (let frame = 0; frame < frames; frame++) {
    const share = gain ? gain.next() : 1
    left[frame] += share * added[0][frame]
    right[frame] += share * added[1][frame]
  }
}
