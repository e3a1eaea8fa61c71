/** Samples as text, for JSON that would otherwise take a line for each: little-endian float32 in base 64. */
import { z } from 'zod'

export function packFloats(values: ArrayLike<number>): string {
  const view = new DataView(new ArrayBuffer(4 * values.length))
  for (let at = 0; at < values.length; at++) view.setFloat32(4 * at, values[at], true)
  return z.util.uint8ArrayToBase64(new Uint8Array(view.buffer))
}

export function unpackFloats(text: string): Float64Array {
  const view = new DataView(z.util.base64ToUint8Array(text).buffer)
  return new Float64Array(view.byteLength >> 2).map((_, at) => view.getFloat32(4 * at, true))
}
