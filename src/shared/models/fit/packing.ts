const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
const VALUES = new Uint8Array(128)
for (let value = 0; value < 64; value++) VALUES[DIGITS.charCodeAt(value)] = value

export const PACKED = /^[A-Za-z0-9+/]*$/

/** Whole multiples of `step` as base-64 digits, `digits` for each: up to ±31 steps with one, ±2047 with two. */
export function pack(values: ArrayLike<number>, step: number, digits: 1 | 2): string {
  const zero = 64 ** digits / 2
  return Array.from(values, (value) => {
    const code = Math.max(0, Math.min(2 * zero - 1, Math.round(value / step) + zero))
    return digits === 1 ? DIGITS[code] : DIGITS[code >> 6] + DIGITS[code & 63]
  }).join('')
}

export function unpack(text: string, step: number, digits: 1 | 2): Float64Array {
  const values = new Float64Array(text.length / digits)
  const zero = 64 ** digits / 2
  for (let at = 0; at < values.length; at++) {
    const first = VALUES[text.charCodeAt(digits * at)]
    values[at] = ((digits === 1 ? first : 64 * first + VALUES[text.charCodeAt(2 * at + 1)]) - zero) * step
  }
  return values
}
