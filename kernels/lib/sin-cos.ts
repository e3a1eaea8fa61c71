// Sines and cosines of two doubles at once, to about 1e-14 for angles of up to some hundred radians.
import { cubic, entry } from './exp-log'

/** (−1)ⁿ / (2n + 1)! */
const SIN_SERIES = memory.data<f64>([
  1,
  -1.0 / 6,
  1.0 / 120,
  -1.0 / 5040,
  1.0 / 362880,
  -1.0 / 39916800,
  1.0 / 6227020800,
  -1.0 / 1307674368000,
])
/** (−1)ⁿ / (2n)! */
const COS_SERIES = memory.data<f64>([
  1,
  -1.0 / 2,
  1.0 / 24,
  -1.0 / 720,
  1.0 / 40320,
  -1.0 / 3628800,
  1.0 / 479001600,
  -1.0 / 87178291200,
])
const CONSTANTS = memory.data<f64>([0.5 / Math.PI, 0.25, Math.PI / 2])

function eightTerms(series: usize, x: v128): v128 {
  const x2 = f64x2.mul(x, x)
  const high = f64x2.mul(inline.always(cubic(series, 4, x, x2)), f64x2.mul(x2, x2))
  return f64x2.add(inline.always(cubic(series, 0, x, x2)), high)
}

/** Stores gain·cos and gain·sin. The series serve a quarter of the angle, whose phasor is then squared twice. */
export function storePolar(re: usize, im: usize, gain: v128, angle: v128): void {
  const turns = f64x2.nearest(f64x2.mul(angle, entry(CONSTANTS, 0)))
  const r = f64x2.sub(f64x2.mul(angle, entry(CONSTANTS, 1)), f64x2.mul(turns, entry(CONSTANTS, 2)))
  const r2 = f64x2.mul(r, r)
  let sin = f64x2.mul(r, inline.always(eightTerms(SIN_SERIES, r2)))
  let cos = inline.always(eightTerms(COS_SERIES, r2))
  for (let squaring = 0; squaring < 2; squaring++) {
    const product = f64x2.mul(sin, cos)
    cos = f64x2.mul(f64x2.sub(cos, sin), f64x2.add(cos, sin))
    sin = f64x2.add(product, product)
  }
  v128.store(re, f64x2.mul(gain, cos))
  v128.store(im, f64x2.mul(gain, sin))
}
