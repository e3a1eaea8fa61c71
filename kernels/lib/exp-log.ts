// Exponentials and logarithms of two doubles at once, to a relative error of about 1e-14.

// V8 builds a vector constant anew at each use, which costs more than loading it.
/** 1 / n! */
const EXP_SERIES = memory.data<f64>([
  1,
  1,
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
])
/** 2 / (2n + 1) */
const LOG_SERIES = memory.data<f64>([
  2,
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
  2.0 / 19,
])
/** Added to a small number, this rounds it and leaves it in the last bits, biased as an exponent is. */
const ROUNDER: f64 = 4503599627371519
const CONSTANTS = memory.data<f64>([Math.LN2, Math.LOG2E, ROUNDER, -700, 700, 1, Infinity, 4503599627370496])
/** The bits of √½, and what they lack of the bits of 1. */
// eslint-disable-next-line no-loss-of-precision -- AssemblyScript reads these as exact 64-bit integers.
const BITS = memory.data<u64>([0x3fe6a09e667f3bcd, 0x00095f619980c433])

export function entry(table: usize, index: i32): v128 {
  return v128.load64_splat(table + 8 * index)
}

/** c[n] + c[n + 1] x */
function linear(series: usize, n: i32, x: v128): v128 {
  return f64x2.add(inline.always(entry(series, n)), f64x2.mul(inline.always(entry(series, n + 1)), x))
}

/** Four terms from c[n] on, in Estrin's order, whose steps do not wait on each other. */
export function cubic(series: usize, n: i32, x: v128, x2: v128): v128 {
  return f64x2.add(
    inline.always(linear(series, n, x)),
    f64x2.mul(inline.always(linear(series, n + 2, x)), x2),
  )
}

/** The argument is held within ±700. */
export function exp(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, entry(CONSTANTS, 3)), entry(CONSTANTS, 4))
  const biased = f64x2.add(f64x2.mul(x, entry(CONSTANTS, 1)), entry(CONSTANTS, 2))
  const octaves = f64x2.sub(biased, entry(CONSTANTS, 2))
  const r = f64x2.sub(x, f64x2.mul(octaves, entry(CONSTANTS, 0)))
  const r2 = f64x2.mul(r, r)
  const r4 = f64x2.mul(r2, r2)
  let sum = inline.always(cubic(EXP_SERIES, 8, r, r2))
  sum = f64x2.add(f64x2.mul(sum, r4), inline.always(cubic(EXP_SERIES, 4, r, r2)))
  sum = f64x2.add(f64x2.mul(sum, r4), inline.always(cubic(EXP_SERIES, 0, r, r2)))
  return f64x2.mul(sum, i64x2.shl(biased, 52))
}

/** NaN unless the argument is positive and finite. With x = 2ⁿ m, ln m = 2 artanh((m − 1) / (m + 1)). */
export function log(x: v128): v128 {
  const shifted = i64x2.add(x, entry(BITS, 1))
  const octaves = f64x2.sub(v128.or(i64x2.shr_u(shifted, 52), entry(CONSTANTS, 7)), entry(CONSTANTS, 2))
  const m = i64x2.add(i64x2.shr_u(i64x2.shl(shifted, 12), 12), entry(BITS, 0))
  const s = f64x2.div(f64x2.sub(m, entry(CONSTANTS, 5)), f64x2.add(m, entry(CONSTANTS, 5)))
  const z = f64x2.mul(s, s)
  const z2 = f64x2.mul(z, z)
  const z4 = f64x2.mul(z2, z2)
  let sum = inline.always(linear(LOG_SERIES, 8, z))
  sum = f64x2.add(f64x2.mul(sum, z4), inline.always(cubic(LOG_SERIES, 4, z, z2)))
  sum = f64x2.add(f64x2.mul(sum, z4), inline.always(cubic(LOG_SERIES, 0, z, z2)))
  const valid = v128.and(f64x2.gt(x, f64x2.splat(0)), f64x2.lt(x, entry(CONSTANTS, 6)))
  return v128.or(f64x2.add(f64x2.mul(octaves, entry(CONSTANTS, 0)), f64x2.mul(s, sum)), v128.not(valid))
}

/** Replaces each value by exp(factor · value). An odd `count` needs room for one more. */
export function expOfAll(values: usize, count: i32, factor: f64): void {
  const factors = f64x2.splat(factor)
  for (let at = values, end = values + 8 * count; at < end; at += 16)
    v128.store(at, inline.always(exp(f64x2.mul(factors, v128.load(at)))))
}

/** Replaces each value by its logarithm. An odd `count` needs room for one more. */
export function logOfAll(values: usize, count: i32): void {
  for (let at = values, end = values + 8 * count; at < end; at += 16)
    v128.store(at, inline.always(log(v128.load(at))))
}
