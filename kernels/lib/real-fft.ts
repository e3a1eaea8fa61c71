// A real transform in double precision, for sizes from 32 up, as a complex one of half the size.
// `re` and `im` hold size / 2 + 1 bins. A plan holds tables and working space.
import { CELL, complexFft, fillTwiddles, storePhasors, twiddleBytes } from './complex-fft'

/** Keeps buffers whose length is a power of two out of each other's cache sets. */
const GAP: usize = 320

export function realPlanBytes(size: i32): usize {
  return (<usize>size * 8 + GAP) * 3 + twiddleBytes<f64>(size / 2)
}

export function fillRealPlan(plan: usize, size: i32): void {
  const step = (2 * Math.PI) / size
  for (let bin = 0; bin < size / 2; bin += 2) storePhasors<f64>(plan + 16 * <usize>bin, step * bin, step)
  fillTwiddles<f64>(plan + (<usize>size * 8 + GAP) * 3, size / 2)
}

/** Unscaled. Leaves `signal` as it was. */
export function realForward(plan: usize, size: i32, signal: usize, re: usize, im: usize): void {
  const bytes = <usize>size * 8
  const span = bytes + GAP
  const work = plan + span
  for (let at: usize = 0; at < bytes; at += CELL) {
    const first = v128.load(signal + at),
      second = v128.load(signal + at, 16)
    v128.store(work + at, v128.shuffle<f64>(first, second, 0, 2))
    v128.store(work + at, v128.shuffle<f64>(first, second, 1, 3), 16)
  }
  const z = complexFft<f64>(plan + 3 * span, size / 2, work, work + span)
  const half = f64x2.splat(0.5)
  // Each round gives two bins and their mirror images.
  for (let at: usize = 0, above = z; at <= bytes / 2; at += CELL) {
    const below = z + bytes - CELL - at
    const mirrorRe = v128.shuffle<f64>(v128.load(above), v128.load(below), 0, 3)
    const mirrorIm = v128.shuffle<f64>(v128.load(above, 16), v128.load(below, 16), 0, 3)
    above = below
    const zRe = v128.load(z + at),
      zIm = v128.load(z + at, 16)
    const cos = v128.load(plan + at),
      sin = v128.load(plan + at, 16)
    const oddRe = f64x2.add(zIm, mirrorIm),
      oddIm = f64x2.sub(mirrorRe, zRe)
    const evenRe = f64x2.add(zRe, mirrorRe),
      evenIm = f64x2.sub(zIm, mirrorIm)
    const turnedRe = f64x2.add(f64x2.mul(oddRe, cos), f64x2.mul(oddIm, sin))
    const turnedIm = f64x2.sub(f64x2.mul(oddIm, cos), f64x2.mul(oddRe, sin))
    v128.store(re + at / 2, f64x2.mul(half, f64x2.add(evenRe, turnedRe)))
    v128.store(im + at / 2, f64x2.mul(half, f64x2.add(evenIm, turnedIm)))
    const opposite = (bytes - at) / 2 - 8
    v128.store(re + opposite, reversed(f64x2.mul(half, f64x2.sub(evenRe, turnedRe))))
    v128.store(im + opposite, reversed(f64x2.mul(half, f64x2.sub(turnedIm, evenIm))))
  }
}

/** The inverse of `realForward`. Sets the imaginary parts at 0 Hz and Nyquist to zero. */
export function realInverse(plan: usize, size: i32, re: usize, im: usize, signal: usize): void {
  const bytes = <usize>size * 8
  const span = bytes + GAP
  const work = plan + span
  store<f64>(im, 0)
  store<f64>(im + bytes / 2, 0)
  // Exchanging real and imaginary parts before and after makes the forward transform an inverse one.
  for (let at: usize = 0; at < bytes; at += CELL) {
    const opposite = (bytes - at) / 2 - 8
    const binRe = v128.load(re + at / 2),
      binIm = v128.load(im + at / 2)
    const mirrorRe = reversed(v128.load(re + opposite)),
      mirrorIm = reversed(v128.load(im + opposite))
    const cos = v128.load(plan + at),
      sin = v128.load(plan + at, 16)
    const oddRe = f64x2.sub(binRe, mirrorRe),
      oddIm = f64x2.add(binIm, mirrorIm)
    const turnedRe = f64x2.sub(f64x2.mul(oddRe, cos), f64x2.mul(oddIm, sin))
    const turnedIm = f64x2.add(f64x2.mul(oddRe, sin), f64x2.mul(oddIm, cos))
    v128.store(work + at, f64x2.add(f64x2.sub(binIm, mirrorIm), turnedRe))
    v128.store(work + at, f64x2.sub(f64x2.add(binRe, mirrorRe), turnedIm), 16)
  }
  const z = complexFft<f64>(plan + 3 * span, size / 2, work, work + span)
  const scale = f64x2.splat(1 / <f64>size)
  for (let at: usize = 0; at < bytes; at += CELL) {
    const odd = f64x2.mul(scale, v128.load(z + at)),
      even = f64x2.mul(scale, v128.load(z + at, 16))
    v128.store(signal + at, v128.shuffle<f64>(even, odd, 0, 2))
    v128.store(signal + at, v128.shuffle<f64>(even, odd, 1, 3), 16)
  }
}

function reversed(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0)
}
