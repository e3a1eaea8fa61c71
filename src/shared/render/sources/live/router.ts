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

  /** `samples` is `[frame][input]`, and its damaged samples are zeroed in place. `outputs` is `[channel][frame]`. */
  process(samples: Float32Array, outputs: readonly Float32Array[], frames: number): void {
    const { inputs, peaks } = this
    for (let frame = 0, at = 0; frame < frames; frame++)
      for (let input = 0; input < inputs; input++, at++) {
        const size = Math.abs(samples[at])
        if (!(size <= LARGEST_SAMPLE)) samples[at] = 0
        else if (size > peaks[input]) peaks[input] = size
      }
    for (let channel = 0; channel < outputs.length; channel++) {
      const output = outputs[channel].fill(0, 0, frames)
      for (let input = 0; input < inputs; input++) {
        const gain = this.gains[channel][input]
        if (gain.silent) continue
        for (let frame = 0; frame < frames; frame++)
          output[frame] += gain.next() * samples[frame * inputs + input]
      }
    }
  }
}
