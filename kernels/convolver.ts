// The matrix convolver's arithmetic, in single precision. A window of 2·size real samples becomes `size` complex
// ones, (first half + j·second half)·exp(jπn / 2·size). Their transform holds the window's spectrum halfway between
// the usual bins, so products give a negacyclic convolution (a right-angle convolution). Overlap-save
// discards the half that wraps round, and no pass is needed to untangle a real transform.
import { CELL, complexFft, fillTwiddles, storePhasors, storeProduct, twiddleBytes } from './lib/complex-fft'

/** Keeps buffers whose length is a power of two out of each other's cache sets. */
const GAP: usize = 320

/** A plan holds the twist, a working buffer and the twiddles, this far apart. */
function spanOf(size: i32): usize {
  return <usize>size * 8 + GAP
}

export function twiddlesOf(plan: usize, size: i32): usize {
  return plan + spanOf(size) * 2
}

export function planBytes(size: i32): usize {
  return spanOf(size) * 2 + twiddleBytes<f32>(size)
}

export function fillPlan(plan: usize, size: i32): void {
  const step = Math.PI / (2 * size)
  for (let point = 0; point < size; point += 4) storePhasors<f32>(plan + <usize>point * 8, step * point, step)
  fillTwiddles<f32>(plan + spanOf(size) * 2, size)
}

/** Returns 0, and leaves `spectrum` undefined, if the window is silent. */
export function forward(plan: usize, size: i32, first: usize, second: usize, spectrum: usize): i32 {
  const span = spanOf(size)
  // Each pass but the last changes buffers, so the start is chosen to end in `spectrum`.
  const evenPasses = (((ctz(size) - 1) >> 1) & 1) === 0
  const start = evenPasses ? spectrum : plan + span
  let bits = i32x4.splat(0)
  for (let at: usize = 0; at < <usize>size * 8; at += CELL, first += 16, second += 16) {
    const re = v128.load(first),
      im = v128.load(second)
    bits = v128.or(bits, v128.or(re, im))
    inline.always(storeProduct<f32>(start + at, re, im, v128.load(plan + at), v128.load(plan + at, 16)))
  }
  if (!v128.any_true(i32x4.shl(bits, 1))) return 0
  complexFft<f32>(plan + span * 2, size, start, evenPasses ? plan + span : spectrum)
  return 1
}

/** Writes the second half of the window whose spectrum `multiplyAdd` left in `sum`, and overwrites `sum`. */
export function inverse(plan: usize, size: i32, sum: usize, samples: usize): void {
  const span = spanOf(size)
  const z = complexFft<f32>(plan + span * 2, size, sum, plan + span)
  const scale = f32x4.splat(1 / <f32>size)
  for (let at: usize = 0; at < <usize>size * 8; at += CELL, samples += 16) {
    const imCos = f32x4.mul(v128.load(z + at), v128.load(plan + at))
    const reSin = f32x4.mul(v128.load(z + at, 16), v128.load(plan + at, 16))
    v128.store(samples, f32x4.mul(scale, f32x4.sub(imCos, reSin)))
  }
}

function productRe(re: v128, im: v128, filter: usize): v128 {
  return f32x4.sub(f32x4.mul(re, v128.load(filter)), f32x4.mul(im, v128.load(filter, 16)))
}

function productIm(re: v128, im: v128, filter: usize): v128 {
  return f32x4.add(f32x4.mul(re, v128.load(filter, 16)), f32x4.mul(im, v128.load(filter)))
}

/**
 * Sets `sum` to `from` plus `count` products, each listed in `terms` as the address of an input's spectrum and that of
 * a filter's. Filters and sums are pairs, the right ear's `earBytes` after the left's. Sums hold their imaginary parts
 * first, which turns the forward transform into the inverse one.
 */
export function multiplyAdd(
  size: i32,
  earBytes: usize,
  terms: usize,
  count: i32,
  from: usize,
  sum: usize,
): void {
  const bytes = <usize>size * 8
  const end = terms + <usize>count * 8
  for (let at: usize = 0; at < bytes; at += 2 * CELL) {
    let source = from + at
    let leftIm = v128.load(source),
      leftRe = v128.load(source, 16)
    let nextLeftIm = v128.load(source, 32),
      nextLeftRe = v128.load(source, 48)
    source += earBytes
    let rightIm = v128.load(source),
      rightRe = v128.load(source, 16)
    let nextRightIm = v128.load(source, 32),
      nextRightRe = v128.load(source, 48)
    for (let term = terms; term < end; term += 8) {
      const input = load<usize>(term) + at
      const left = load<usize>(term, 4) + at
      const right = left + earBytes
      let re = v128.load(input),
        im = v128.load(input, 16)
      leftRe = f32x4.add(leftRe, inline.always(productRe(re, im, left)))
      leftIm = f32x4.add(leftIm, inline.always(productIm(re, im, left)))
      rightRe = f32x4.add(rightRe, inline.always(productRe(re, im, right)))
      rightIm = f32x4.add(rightIm, inline.always(productIm(re, im, right)))
      re = v128.load(input, 32)
      im = v128.load(input, 48)
      nextLeftRe = f32x4.add(nextLeftRe, inline.always(productRe(re, im, left + CELL)))
      nextLeftIm = f32x4.add(nextLeftIm, inline.always(productIm(re, im, left + CELL)))
      nextRightRe = f32x4.add(nextRightRe, inline.always(productRe(re, im, right + CELL)))
      nextRightIm = f32x4.add(nextRightIm, inline.always(productIm(re, im, right + CELL)))
    }
    inline.always(storeCells(sum + at, leftIm, leftRe, nextLeftIm, nextLeftRe))
    inline.always(storeCells(sum + at + earBytes, rightIm, rightRe, nextRightIm, nextRightRe))
  }
}

function storeCells(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, a)
  v128.store(at, b, 16)
  v128.store(at, c, 32)
  v128.store(at, d, 48)
}

/** Rounds `count` up to a multiple of four, so both runs of samples need room after them. */
export function add(samples: usize, count: i32, sum: usize): void {
  for (let at: usize = 0; at < <usize>count * 4; at += 16)
    v128.store(sum + at, f32x4.add(v128.load(sum + at), v128.load(samples + at)))
}
