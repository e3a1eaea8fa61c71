import { type Exports, instantiate } from '../../dsp/compiled/peaq'
import { Refusal } from '../../refusal'

const ROWS = 6
/** A frame's spectrum, and a cache line, so that the rows do not compete for one part of the cache. */
const ROW_VALUES = 2048 + 72

/**
 * The PEAQ kernel, and rows of its memory in which a step lays out its operands. There is one for each thread:
 * a step owns the rows only until it returns or calls another. Methods change the first `count` values of a row.
 */
export class Workspace {
  readonly kernel: Exports
  readonly rows: readonly Float64Array[]

  constructor() {
    const instance = instantiate()
    if (!instance) throw new Refusal('PEAQ needs WebAssembly with SIMD, which cannot be started here.')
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
}

let shared: Workspace | undefined

export function workspace(): Workspace {
  return (shared ??= new Workspace())
}
