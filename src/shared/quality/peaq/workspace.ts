import { type Exports, instantiate } from '../../dsp/compiled/peaq'

const ROWS = 4
/** A frame's samples and a little more, so that the rows do not compete for one part of the cache. */
const ROW_VALUES = 2048 + 72

/**
 * The PEAQ kernel, and rows of its memory in which a step lays out its operands. There is one for each thread:
 * a step owns the rows only until it returns or calls another. Methods change the first `count` values of a row.
 */
export class Workspace {
  readonly kernel: Exports
  /** The address of the transforms' tables. */
  readonly plans: number
  readonly rows: readonly Float64Array[]

  constructor() {
    const instance = instantiate()
    this.plans = instance.allocate(instance.exports.plansBytes())
    instance.exports.fillPlans(this.plans)
    const first = instance.allocate(8 * ROWS * ROW_VALUES) / 8
    this.kernel = instance.exports
    this.rows = Array.from({ length: ROWS }, (_, row) =>
      instance.f64.subarray(first + row * ROW_VALUES, first + (row + 1) * ROW_VALUES),
    )
  }

  /** Arguments are held within ±700. */
  exp(row: Float64Array, count: number): void {
    this.kernel.exponentials(row.byteOffset, count)
  }

  /** NaN for what is not positive and finite. */
  log(row: Float64Array, count: number): void {
    this.kernel.logarithms(row.byteOffset, count)
  }

  power(row: Float64Array, count: number, exponent: number): void {
    this.kernel.powers(row.byteOffset, count, exponent)
  }

  /** Scales any number of samples, and rounds them to multiples of `step`, a power of two. */
  quantise(samples: Float64Array, gain: number, step: number): void {
    const row = this.rows[0]
    for (let start = 0; start < samples.length; start += row.length) {
      const piece = samples.subarray(start, start + row.length)
      row.set(piece)
      this.kernel.quantise(row.byteOffset, piece.length, gain, step)
      piece.set(row.subarray(0, piece.length))
    }
  }
}

let shared: Workspace | undefined

export function workspace(): Workspace {
  return (shared ??= new Workspace())
}
