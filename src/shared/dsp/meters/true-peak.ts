import { instantiate } from '../compiled/true-peak'
import { kaiserSinc } from '../windows'

const TAPS = 16
const KAISER_BETA = 5
const CHUNK_FRAMES = 512

/** Gives the signal `fraction` of a frame after the middle of its `TAPS` samples. */
function interpolatorOf(fraction: number): Float64Array {
  const taps = Float64Array.from({ length: TAPS }, (_, tap) =>
    kaiserSinc(tap - (TAPS / 2 - 1) - fraction, 1, TAPS / 2, KAISER_BETA),
  )
  const sum = taps.reduce((total, tap) => total + tap)
  return taps.map((tap) => tap / sum)
}

/** The largest peak of any channel since the last reset, oversampled as ITU-R BS.1770 annex 2 describes. */
export class TruePeak {
  /** Linear. */
  peak = 0
  private readonly kernel = instantiate()
  private readonly phases: number
  /** Addresses. A channel's history is its last `TAPS − 1` samples, and then the chunk. */
  private readonly interpolators: number
  private readonly histories: number[]

  constructor(channels: number, sampleRateHz: number) {
    const factor = sampleRateHz < 96_000 ? 4 : sampleRateHz < 192_000 ? 2 : 1
    this.phases = factor - 1
    const taps = Array.from({ length: this.phases }, (_, phase) => [...interpolatorOf((phase + 1) / factor)])
    this.interpolators = this.kernel.storeF32(taps.flat())
    this.histories = Array.from({ length: channels }, () => this.kernel.allocate(4 * (TAPS + CHUNK_FRAMES)))
  }

  /** `inputs` is `[channel][frame]`. */
  process(inputs: readonly Float32Array[], frames: number): void {
    for (let channel = 0; channel < this.histories.length; channel++)
      for (let done = 0; done < frames; done += CHUNK_FRAMES)
        this.scan(this.histories[channel], inputs[channel], done, Math.min(CHUNK_FRAMES, frames - done))
  }

  private scan(history: number, input: Float32Array, offset: number, frames: number): void {
    const { f32, exports } = this.kernel
    const start = history / 4
    for (let frame = 0; frame < frames; frame++) f32[start + TAPS - 1 + frame] = input[offset + frame]
    this.peak = Math.max(this.peak, exports.truePeak(history, frames, this.interpolators, this.phases))
    f32.copyWithin(start, start + frames, start + frames + TAPS - 1)
  }
}
