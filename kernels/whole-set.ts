// Passes over every sample of a set as it is read. As script they would run mostly before V8 had optimised them.

/** Takes bytes from the two halves in turn. `bytes` is a multiple of 32. */
export function riffle(from: usize, bytes: usize, to: usize): void {
  for (const end = to + bytes; to < end; from += 16, to += 32) {
    const low = v128.load(from),
      high = v128.load(from + bytes / 2)
    v128.store(to, v128.shuffle<u8>(low, high, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23))
    v128.store(
      to,
      v128.shuffle<u8>(low, high, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31),
      16,
    )
  }
}

export function sumOfSquares(values: usize, count: i32): f64 {
  const end = values + <usize>count * 8
  let low = f64x2.splat(0)
  let high = low
  for (; values + 32 <= end; values += 32) {
    const a = v128.load(values),
      b = v128.load(values, 16)
    low = f64x2.add(low, f64x2.mul(a, a))
    high = f64x2.add(high, f64x2.mul(b, b))
  }
  low = f64x2.add(low, high)
  let sum = f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1)
  for (; values < end; values += 8) sum += load<f64>(values) * load<f64>(values)
  return sum
}
