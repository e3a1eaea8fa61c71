/** Loops over millions of values, which pass through the kernel's memory in pieces that stay in the cache. */
import { type Exports, instantiate } from './compiled/whole-set'

const PIECE_BYTES = 65_536

interface Workspace {
  readonly exports: Exports
  /** Room for two pieces, as bytes and as doubles. */
  readonly start: number
  readonly bytes: Uint8Array
  readonly values: Float64Array
}

let kept: Workspace | undefined

function newWorkspace(): Workspace {
  const kernel = instantiate()
  const start = kernel.allocate(2 * PIECE_BYTES)
  const { buffer } = kernel.f64
  return {
    exports: kernel.exports,
    start,
    bytes: new Uint8Array(buffer, start),
    values: new Float64Array(buffer, start),
  }
}

/** The sum of squares, which is not finite if any value is not. */
export function sumOfSquares(given: Float64Array): number {
  const { exports, start, values } = (kept ??= newWorkspace())
  let sum = 0
  for (let done = 0; done < given.length; done += PIECE_BYTES / 8) {
    const piece = given.subarray(done, done + PIECE_BYTES / 8)
    values.set(piece)
    sum += exports.sumOfSquares(start, piece.length)
  }
  return sum
}

/** From `[byte][element]` to `[element][byte]`, for elements of 2, 4 or 8 bytes. */
export function joinBytePlanes(planes: Uint8Array, elementBytes: number, into: Uint8Array): void {
  const { exports, start, bytes } = (kept ??= newWorkspace())
  const total = planes.length / elementBytes
  for (let done = 0; done < total; done += PIECE_BYTES / elementBytes) {
    const count = Math.min(PIECE_BYTES / elementBytes, total - done)
    const padded = 16 * Math.ceil(count / 16)
    let at = 0
    for (let plane = 0; plane < elementBytes; plane++)
      bytes.set(planes.subarray(plane * total + done, plane * total + done + count), plane * padded)
    // Each riffle halves the number of planes.
    for (let left = elementBytes; left > 1; left /= 2, at = PIECE_BYTES - at)
      exports.riffle(start + at, padded * elementBytes, start + PIECE_BYTES - at)
    into.set(bytes.subarray(at, at + count * elementBytes), done * elementBytes)
  }
}
