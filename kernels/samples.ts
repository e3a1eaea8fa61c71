// Passes over single-precision samples that would otherwise cost more than convolving them.

/** The bits of the largest magnitude. Magnitudes order as their bits do, with infinity and NaN above all else. */
export function peakBits(samples: usize, count: i32): i32 {
  const magnitude = i32x4.splat(0x7fffffff)
  const end = samples + <usize>count * 4
  let even = i32x4.splat(0)
  let odd = even
  for (; samples + 32 <= end; samples += 32) {
    even = i32x4.max_s(even, v128.and(v128.load(samples), magnitude))
    odd = i32x4.max_s(odd, v128.and(v128.load(samples, 16), magnitude))
  }
  even = i32x4.max_s(even, odd)
  let peak = max(
    max(i32x4.extract_lane(even, 0), i32x4.extract_lane(even, 1)),
    max(i32x4.extract_lane(even, 2), i32x4.extract_lane(even, 3)),
  )
  for (; samples < end; samples += 4) peak = max(peak, load<i32>(samples) & 0x7fffffff)
  return peak
}

/**
 * From `[frame][channel]` to rows `rowBytes` apart. It works on squares of four by four, so both sides need room for
 * frames and channels rounded up to multiples of four.
 */
export function deinterleave(from: usize, channels: i32, frames: i32, rows: usize, rowBytes: usize): void {
  const frameBytes = <usize>channels * 4
  for (let channel: usize = 0; channel < <usize>channels; channel += 4) {
    let at = from + channel * 4
    let to = rows + channel * rowBytes
    for (const end = to + <usize>frames * 4; to < end; to += 16, at += frameBytes * 4) {
      const a = v128.load(at),
        b = v128.load(at + frameBytes),
        c = v128.load(at + frameBytes * 2),
        d = v128.load(at + frameBytes * 3)
      const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5),
        abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7)
      const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5),
        cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7)
      v128.store(to, v128.shuffle<f64>(abLow, cdLow, 0, 2))
      v128.store(to + rowBytes, v128.shuffle<f64>(abLow, cdLow, 1, 3))
      v128.store(to + rowBytes * 2, v128.shuffle<f64>(abHigh, cdHigh, 0, 2))
      v128.store(to + rowBytes * 3, v128.shuffle<f64>(abHigh, cdHigh, 1, 3))
    }
  }
}

/** Rounds `frames` up to a multiple of four. */
export function interleave(left: usize, right: usize, frames: i32, to: usize): void {
  for (let at: usize = 0; at < <usize>frames * 4; at += 16, to += 32) {
    const a = v128.load(left + at),
      b = v128.load(right + at)
    v128.store(to, v128.shuffle<f32>(a, b, 0, 4, 1, 5))
    v128.store(to, v128.shuffle<f32>(a, b, 2, 6, 3, 7), 16)
  }
}

/**
 * Turns packed little-endian integers of 2 to 4 bytes into floats, in place and so from the end. It works on fours,
 * so `count` must be a multiple of four.
 */
export function widenIntegers(samples: usize, count: i32, sampleBytes: i32): void {
  // Each integer goes to the top of its lane. An index of −1 gives a zero.
  let order = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)
  if (sampleBytes === 2) order = i8x16(-1, -1, 0, 1, -1, -1, 2, 3, -1, -1, 4, 5, -1, -1, 6, 7)
  if (sampleBytes === 3) order = i8x16(-1, 0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11)
  const scale = f32x4.splat(1 / <f32>2147483648)
  for (let index = count - 4; index >= 0; index -= 4) {
    const integers = i8x16.swizzle(v128.load(samples + index * sampleBytes), order)
    v128.store(samples + index * 4, f32x4.mul(scale, f32x4.convert_i32x4_s(integers)))
  }
}
