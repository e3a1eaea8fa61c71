import { type Fields, need } from './bytes'

export type Numbers = Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array

export interface NumberType {
  readonly bytes: number
  /** Every platform that Electron runs on is little-endian. `stored` must be aligned, and may be changed. */
  view(stored: Buffer): Numbers
}

type NumbersClass = { new (buffer: ArrayBufferLike, at: number, count: number): Numbers }

/** By a datatype message's bytes after its version and the byte with its order: sign, size and bit fields. */
const TYPES: readonly [typeClass: number, flags: number, description: string, NumbersClass][] = [
  [1, 0x20, '3f000800000000004000340b0034ff030000', Float64Array],
  [1, 0x20, '1f000400000000002000170800177f000000', Float32Array],
  [0, 8, '00000400000000002000', Int32Array],
  [0, 0, '00000400000000002000', Uint32Array],
  [0, 8, '00000200000000001000', Int16Array],
  [0, 0, '00000200000000001000', Uint16Array],
]
const BIG_ENDIAN = 1

export function numberTypeOf(message: Fields): NumberType {
  const [typeClass, flags] = [message.number(1) & 15, message.number(1)]
  const stored = message.take(message.left)
  const found = TYPES.find(
    (type) =>
      type[0] === typeClass &&
      type[1] === (flags & ~BIG_ENDIAN) &&
      stored.toString('hex').startsWith(type[2]),
  )
  need(found)
  const [bytes, View] = [stored[2], found[3]]
  const swap = bytes === 8 ? 'swap64' : bytes === 4 ? 'swap32' : 'swap16'
  return {
    bytes,
    view(values) {
      if (flags & BIG_ENDIAN) values[swap]()
      return new View(values.buffer, values.byteOffset, values.length / bytes)
    },
  }
}
