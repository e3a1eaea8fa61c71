import { besselI0 } from '../../../dsp/windows'

const TAPS = 48
const PHASES = 512
const KAISER_BETA = 10

/** How far a read looks to either side of its position. */
export const REACH_FRAMES = TAPS / 2

let table: Float64Array | undefined

/** `[phase][tap]`, with one more row for a fraction of 1. */
function sincTable(): Float64Array {
  const scale = 1 / besselI0(KAISER_BETA)
  return (table ??= Float64Array.from({ length: (PHASES + 1) * TAPS }, (_, index) => {
    const x = (index % TAPS) - (REACH_FRAMES - 1) - Math.floor(index / TAPS) / PHASES
    const window = scale * besselI0(KAISER_BETA * Math.sqrt(1 - (x / REACH_FRAMES) ** 2))
    return x === 0 ? 1 : (window * Math.sin(Math.PI * x)) / (Math.PI * x)
  }))
}

/**
 * A ring that can be read between its samples, by Kaiser-windowed sinc interpolation. It is exact to −90 dB up to 0.42
 * of the sample rate. It does not low-pass, so it suits only steps close to 1.
 */
export class SincRing {
  writtenFrames = 0
  /** Each ends with a copy of its first taps, so that no read wraps. */
  private readonly rings: Float32Array[]
  private readonly table = sincTable()
  private readonly kernel = new Float64Array(TAPS)

  constructor(
    channels: number,
    readonly capacityFrames: number,
  ) {
    this.rings = Array.from({ length: channels }, () => new Float32Array(capacityFrames + TAPS))
  }

  /** `inputs` is `[channel][frame]`. */
  write(inputs: readonly Float32Array[], frames: number): void {
    const { capacityFrames, rings } = this
    for (let channel = 0; channel < rings.length; channel++) {
      const ring = rings[channel]
      const input = inputs[channel]
      for (let frame = 0, at = this.writtenFrames % capacityFrames; frame < frames; frame++) {
        ring[at] = input[frame]
        if (++at === capacityFrames) at = 0
      }
      ring.copyWithin(capacityFrames, 0, TAPS)
    }
    this.writtenFrames += frames
  }

  /** Fills `into` as `[frame][channel]`, starting `behindFrames` before the end of what was written. */
  read(into: Float32Array, frames: number, behindFrames: number, step: number): void {
    const { capacityFrames, rings, table, kernel } = this
    const start = (this.writtenFrames % capacityFrames) + 2 * capacityFrames - behindFrames
    for (let frame = 0, at = 0; frame < frames; frame++) {
      const position = start + frame * step
      const whole = Math.floor(position)
      const phase = (position - whole) * PHASES
      const row = (phase | 0) * TAPS
      const blend = phase - (phase | 0)
      for (let tap = 0; tap < TAPS; tap++)
        kernel[tap] = table[row + tap] + blend * (table[row + TAPS + tap] - table[row + tap])
      const first = ((whole - REACH_FRAMES + 1) % capacityFrames) | 0
      for (let channel = 0; channel < rings.length; channel++) {
        const ring = rings[channel]
        let even = 0
        let odd = 0
        for (let tap = 0; tap < TAPS; tap += 2) {
          even += kernel[tap] * ring[first + tap]
          odd += kernel[tap + 1] * ring[first + tap + 1]
        }
        into[at++] = even + odd
      }
    }
  }
}
