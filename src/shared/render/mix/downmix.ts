import type { StereoBlock } from '../../dsp/convolution/convolver'
import { Ramp } from '../../dsp/ramp'
import { fadeFramesAt } from '../renderers/renderer'
import type { DownmixGains } from './channel-roles'

/** Fades from whatever was rendered, with its room and its turned head, to a plain stereo downmix and back. */
export class Downmix {
  private readonly rendered: Ramp
  /** `[channel][ear]` */
  private readonly gains: Ramp[]

  constructor(channels: number, sampleRateHz: number) {
    const fadeFrames = fadeFramesAt(sampleRateHz)
    this.rendered = new Ramp(1, fadeFrames)
    this.gains = Array.from({ length: 2 * channels }, () => new Ramp(0, fadeFrames))
  }

  /** Null is no downmix. */
  setGains(gains: readonly DownmixGains[] | null): void {
    this.rendered.glideTo(gains ? 0 : 1)
    this.gains.forEach((gain, at) => gain.glideTo(gains?.[at >> 1]?.[at & 1] ?? 0))
  }

  skipFades(): void {
    for (const ramp of [this.rendered, ...this.gains]) ramp.finish()
  }

  /** `outputs` holds the rendered sound of `inputs`. */
  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    if (this.rendered.unity) return
    for (let frame = 0; frame < frames; frame++) {
      const share = this.rendered.next()
      outputs[0][frame] *= share
      outputs[1][frame] *= share
    }
    for (let at = 0; at < this.gains.length; at++) {
      const gain = this.gains[at]
      if (gain.silent) continue
      const input = inputs[at >> 1]
      const output = outputs[at & 1]
      for (let frame = 0; frame < frames; frame++) output[frame] += gain.next() * input[frame]
    }
  }
}
