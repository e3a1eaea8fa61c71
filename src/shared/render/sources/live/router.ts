import { Ramp } from '../../../dsp/ramp'
import { LARGEST_SAMPLE } from '../source'
import { inputsOf, type Routes } from './routes'

/** The routing matrix and the input meters. A crosspoint fades as it opens and closes. */
export class Router {
  /** `[channel][input]` */
  private readonly gains: Ramp[][]
  private readonly peaks: Float32Array

  constructor(
    private readonly inputs: number,
    channels: number,
    fadeFrames: number,
  ) {
    this.gains = Array.from({ length: channels }, () =>
      Array.from({ length: inputs }, () => new Ramp(0, fadeFrames)),
    )
    this.peaks = new Float32Array(inputs)
  }

  setRoutes(routes: Routes): void {
    this.gains.forEach((row, channel) =>
      row.forEach((gain, input) => gain.glideTo(inputsOf(routes, channel).includes(input) ? 1 : 0)),
    )
  }

  /** Each input's largest sample since the last call, routed or not. */
  takePeaks(): number[] {
    const peaks = [...this.peaks]
    this.peaks.fill(0)
    return peaks
  }

  /**
   * `samples` is `[frame][input]`, with `stride` inputs in a frame: any that it lacks are silent. Its damaged samples
   * are zeroed in place. `output` is `[frame][channel]`.
   */
  process(samples: Float32Array, stride: number, output: Float32Array): void {
    const { peaks, gains } = this
    const inputs = Math.min(this.inputs, stride)
    for (let input = 0; input < inputs; input++)
      for (let at = input; at < samples.length; at += stride) {
        const size = Math.abs(samples[at])
        if (!(size <= LARGEST_SAMPLE)) samples[at] = 0
        else if (size > peaks[input]) peaks[input] = size
      }
    output.fill(0)
    for (let channel = 0; channel < gains.length; channel++)
      for (let input = 0; input < inputs; input++) {
        const gain = gains[channel][input]
        if (gain.silent) continue
        for (let from = input, to = channel; from < samples.length; from += stride, to += gains.length)
          output[to] += gain.next() * samples[from]
      }
  }
}
