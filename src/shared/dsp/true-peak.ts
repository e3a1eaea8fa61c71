import { kaiserSinc } from './windows'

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
  private readonly phases: Float64Array[]
  /** No interpolated value exceeds the largest sample round it by more than this factor. */
  private readonly mostGain: number
  private readonly histories: Float32Array[]

  constructor(channels: number, sampleRateHz: number) {
    const factor = sampleRateHz < 96_000 ? 4 : sampleRateHz < 192_000 ? 2 : 1
    this.phases = Array.from({ length: factor - 1 }, (_, phase) => interpolatorOf((phase + 1) / factor))
    this.mostGain = Math.max(1, ...this.phases.map((taps) => taps.reduce((sum, x) => sum + Math.abs(x), 0)))
    this.histories = Array.from({ length: channels }, () => new Float32Array(TAPS + CHUNK_FRAMES))
  }

  /** `inputs` is `[channel][frame]`. */
  process(inputs: readonly Float32Array[], frames: number): void {
    for (let channel = 0; channel < this.histories.length; channel++)
      for (let done = 0; done < frames; done += CHUNK_FRAMES)
        this.scan(this.histories[channel], inputs[channel], done, Math.min(CHUNK_FRAMES, frames - done))
  }

  private scan(history: Float32Array, input: Float32Array, offset: number, frames: number): void {
    for (let frame = 0; frame < frames; frame++) history[TAPS + frame] = input[offset + frame]
    const { phases } = this
    let { peak } = this
    const threshold = peak / this.mostGain
    let lastLoud = -TAPS
    for (let at = 1; at < TAPS + frames; at++) {
      const size = Math.abs(history[at])
      if (size > threshold) lastLoud = at
      // Most of a programme is too far below its peak to hide a new one, and is not interpolated.
      if (at < TAPS || at - lastLoud >= TAPS) continue
      if (size > peak) peak = size
      const first = at + 1 - TAPS
      for (let phase = 0; phase < phases.length; phase++) {
        const taps = phases[phase]
        let sum = 0
        for (let tap = 0; tap < TAPS; tap++) sum += taps[tap] * history[first + tap]
        if (Math.abs(sum) > peak) peak = Math.abs(sum)
      }
    }
    this.peak = peak
    history.copyWithin(0, frames, frames + TAPS)
  }
}
