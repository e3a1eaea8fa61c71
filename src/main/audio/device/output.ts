import { RateConverter } from '../../../shared/dsp/resampling/rate-converter'
import { Dropouts } from './dropouts'
import type { Port } from './open-streams'

/** Where the driver cannot tell, the device is taken to hold this many. */
const USUAL_DEVICE_BLOCKS = 3

/** Takes two ears at the graph's rate, and gives them to a pair of the device's channels at its own. */
export class Output {
  readonly dropouts: Dropouts
  /** The most that waits between the renderer and the converter. */
  readonly bufferedSeconds: number
  private readonly converter: RateConverter | null
  private readonly converted: Float32Array
  private readonly slice: Float32Array

  constructor(
    private readonly port: Port,
    private readonly pair: number,
    sampleRateHz: number,
  ) {
    const { blockFrames, sliceFrames, queueFrames } = port.pacing
    this.converter =
      sampleRateHz === port.sampleRateHz ? null : new RateConverter(2, sampleRateHz, port.sampleRateHz)
    this.converted = new Float32Array(2 * sliceFrames)
    this.slice = new Float32Array(port.channels * sliceFrames)
    const deviceSeconds =
      port.stream.latency?.output ?? (USUAL_DEVICE_BLOCKS * blockFrames) / port.sampleRateHz
    this.bufferedSeconds = deviceSeconds + (queueFrames + sliceFrames) / port.sampleRateHz
    this.dropouts = new Dropouts(this.bufferedSeconds, blockFrames / port.sampleRateHz)
  }

  get conversionSeconds(): number {
    return this.converter?.delaySeconds ?? 0
  }

  /** `frames` are the device's. No dropout is counted in them. */
  async writeSilence(frames: number): Promise<void> {
    const { stream, pacing } = this.port
    this.slice.fill(0)
    for (let frame = 0; frame < frames; frame += pacing.sliceFrames) await stream.write(this.slice)
  }

  /** `ears` is a slice, as `[frame][ear]`. */
  async write(ears: Float32Array): Promise<void> {
    const { converter, converted } = this
    if (!converter) return this.writeSlice(ears)
    converter.push(ears)
    while (converter.pull(converted)) await this.writeSlice(converted)
  }

  private async writeSlice(ears: Float32Array): Promise<void> {
    const { slice, dropouts } = this
    const { stream, channels, sampleRateHz } = this.port
    // Conversion can carry a clipped signal beyond full scale again.
    for (let from = 0, to = 2 * this.pair - 2; from < ears.length; from += 2, to += channels) {
      slice[to] = Math.max(-1, Math.min(1, ears[from]))
      slice[to + 1] = Math.max(-1, Math.min(1, ears[from + 1]))
    }
    await stream.write(slice)
    dropouts.advance(ears.length / 2 / sampleRateHz, performance.now() / 1000)
    if (stream.takeXrun()) dropouts.note()
  }
}
