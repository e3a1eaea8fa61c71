import { kaiserSinc } from '../windows'

/** A Kaiser-windowed sinc, tabulated at `phases` places between two frames. */
export interface SincKernel {
  /** How far a read looks to either side of its position. */
  readonly reachFrames: number
  /** As a fraction of the Nyquist frequency. */
  readonly cutoff: number
  readonly beta: number
  readonly phases: number
}

/** `[phase][tap]`, with one more row for a fraction of 1. */
function sincTable({ reachFrames, cutoff, beta, phases }: SincKernel): Float64Array {
  const taps = 2 * reachFrames
  return new Float64Array((phases + 1) * taps).map((_, index) => {
    const x = (index % taps) - (reachFrames - 1) - Math.floor(index / taps) / phases
    return kaiserSinc(x, cutoff, reachFrames, beta)
  })
}

/** A ring that can be read between its samples. */
export class SincRing {
  writtenFrames = 0
  readonly reachFrames: number
  private readonly phases: number
  /** Each ends with a copy of its first taps, so that no read wraps. */
  private readonly rings: Float32Array[]
  private readonly table: Float64Array
  private readonly kernel: Float64Array

  constructor(
    channels: number,
    readonly capacityFrames: number,
    kernel: SincKernel,
  ) {
    this.reachFrames = kernel.reachFrames
    this.phases = kernel.phases
    this.table = sincTable(kernel)
    this.kernel = new Float64Array(2 * kernel.reachFrames)
    this.rings = Array.from({ length: channels }, () => new Float32Array(capacityFrames + this.kernel.length))
  }

  /** `samples` is `[frame][channel]`. */
  write(samples: Float32Array): void {
    const { capacityFrames, rings } = this
    for (let channel = 0; channel < rings.length; channel++) {
      const ring = rings[channel]
      let at = this.writtenFrames % capacityFrames
      for (let from = channel; from < samples.length; from += rings.length) {
        ring[at] = samples[from]
        if (++at === capacityFrames) at = 0
      }
      ring.copyWithin(capacityFrames, 0, this.kernel.length)
    }
    this.writtenFrames += samples.length / rings.length
  }

  /** Fills `into` as `[frame][channel]`, starting `behindFrames` before the end of what was written. */
  read(into: Float32Array, frames: number, behindFrames: number, step: number): void {
    const { capacityFrames, rings, table, kernel, phases, reachFrames } = this
    const taps = kernel.length
    const start = (this.writtenFrames % capacityFrames) + 2 * capacityFrames - behindFrames
    for (let frame = 0, at = 0; frame < frames; frame++) {
      const position = start + frame * step
      const whole = Math.floor(position)
      const phase = (position - whole) * phases
      const row = (phase | 0) * taps
      const blend = phase - (phase | 0)
      for (let tap = 0; tap < taps; tap++)
        kernel[tap] = table[row + tap] + blend * (table[row + taps + tap] - table[row + tap])
      const first = ((whole - reachFrames + 1) % capacityFrames) | 0
      for (let channel = 0; channel < rings.length; channel++) {
        const ring = rings[channel]
        let even = 0
        let odd = 0
        for (let tap = 0; tap < taps; tap += 2) {
          even += kernel[tap] * ring[first + tap]
          odd += kernel[tap + 1] * ring[first + tap + 1]
        }
        into[at++] = even + odd
      }
    }
  }
}
