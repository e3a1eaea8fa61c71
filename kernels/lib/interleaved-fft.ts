// The right-angle transform of convolver.ts for interleaved channels, in place and with its bins in no useful order.
// A window of 2·size frames is a polynomial modulo x^size − j, and each pass splits every modulus x^n − r into four,
// x^(n/4) − w·{1, −1, j, −j} with w⁴ = r. So it needs no twist, and a block has one set of twiddles.
// The first pass has four channels in its lanes. One transposition then both parts the channels and puts each one's
// four remainders in the lanes, where they stay.
// V8 moves loads ahead of arithmetic as far as the stores allow, and then spills registers, so a butterfly stores some
// results before it loads the rest. `node --no-liftoff --print-wasm-code` shows the outcome.
import { CELL, storeProduct } from './complex-fft'

/** w, w² and w³. The first pass has set 0, and block b of a pass of n blocks has set n + b. */
const SET: usize = 3 * CELL

export function planBytes(size: i32): usize {
  return <usize>(size / 8) * SET
}

function fillSet(set: usize, lane: usize, angle: f64): void {
  for (let power = 1; power < 4; power++, set += CELL) {
    store<f32>(set + 4 * lane, <f32>Math.cos(power * angle))
    store<f32>(set + 4 * lane, <f32>Math.sin(power * angle), 16)
  }
}

/** The angle of 1, −1, j or −j. */
function turnOf(part: usize): f64 {
  return part < 2 ? Math.PI * <f64>part : Math.PI * (<f64>part - 1.5)
}

/** For a block of `cells` whose modulus has r at `angle`, and for those that it splits into. */
function fillBlock(plan: usize, set: usize, lane: usize, cells: usize, angle: f64): void {
  const radix: usize = ctz(cells) & 1 ? 2 : 4
  const root = angle / <f64>radix
  fillSet(plan + set * SET, lane, root)
  if (cells > radix)
    for (let part: usize = 0; part < radix; part++)
      fillBlock(plan, radix * set + part, lane, cells / radix, root + turnOf(part))
}

export function fillPlan(plan: usize, size: i32): void {
  for (let lane: usize = 0; lane < 4; lane++) {
    fillSet(plan, lane, Math.PI / 8)
    fillBlock(plan, 1, lane, <usize>size / 4, Math.PI / 8 + turnOf(lane))
  }
}

/** As `fillBlock` goes, down to single bins, each of which is the window's value at the root of its modulus. */
function gatherBlock(re: usize, im: usize, size: i32, to: usize, cells: usize, angle: f64): void {
  if (cells === 1) {
    const bin = (<i32>nearest((angle * 2 * size) / Math.PI)) & (4 * size - 1)
    const isMirrored = bin > 2 * size
    const at = <usize>(isMirrored ? 4 * size - bin : bin) * 8
    store<f32>(to, <f32>(load<f64>(re + at) / size))
    store<f32>(to, <f32>(load<f64>(im + at) / (isMirrored ? size : -size)), 16)
    return
  }
  const radix: usize = ctz(cells) & 1 ? 2 : 4
  for (let part: usize = 0; part < radix; part++, to += (cells / radix) * CELL)
    gatherBlock(re, im, size, to, cells / radix, angle / <f64>radix + turnOf(part))
}

/** Picks this transform's bins, over `size`, out of an ordinary spectrum of 4·size points in double precision. */
export function gather(re: usize, im: usize, size: i32, spectrum: usize): void {
  for (let lane: usize = 0; lane < 4; lane++)
    gatherBlock(re, im, size, spectrum + 4 * lane, <usize>size / 4, Math.PI / 8 + turnOf(lane))
}

function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b)
}

function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b)
}

function turnedRe(re: v128, im: v128, set: usize, power: usize): v128 {
  return sub(f32x4.mul(re, inline.always(cosOf(set, power))), f32x4.mul(im, inline.always(sinOf(set, power))))
}

function turnedIm(re: v128, im: v128, set: usize, power: usize): v128 {
  return add(f32x4.mul(re, inline.always(sinOf(set, power))), f32x4.mul(im, inline.always(cosOf(set, power))))
}

function cosOf(set: usize, power: usize): v128 {
  return power === 1 ? v128.load(set) : power === 2 ? v128.load(set, 32) : v128.load(set, 64)
}

function sinOf(set: usize, power: usize): v128 {
  return power === 1 ? v128.load(set, 16) : power === 2 ? v128.load(set, 48) : v128.load(set, 80)
}

/** Stores lane 0 of all four at `at`, lane 1 at `at + step`, and so on. */
function storeTransposed(at: usize, step: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5),
    cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5)
  v128.store(at, v128.shuffle<f64>(abLow, cdLow, 0, 2))
  v128.store(at + step, v128.shuffle<f64>(abLow, cdLow, 1, 3))
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7),
    cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7)
  v128.store(at + 2 * step, v128.shuffle<f64>(abHigh, cdHigh, 0, 2))
  v128.store(at + 3 * step, v128.shuffle<f64>(abHigh, cdHigh, 1, 3))
}

/**
 * Splits four cells that lie `step` apart, in place. V8 does every load as early as the stores allow, so loads and
 * stores take turns here, and no register is spilled.
 */
function split(a: usize, step: usize, set: usize): void {
  const b = a + step,
    c = b + step,
    d = c + step
  const bRe = v128.load(b),
    bIm = v128.load(b, 16),
    dRe = v128.load(d),
    dIm = v128.load(d, 16)
  const cRe = v128.load(c),
    cIm = v128.load(c, 16)
  let left = inline.always(turnedRe(bRe, bIm, set, 1)),
    right = inline.always(turnedRe(dRe, dIm, set, 3))
  const oddSumRe = add(left, right),
    oddGapRe = sub(left, right)
  let near = v128.load(a),
    far = inline.always(turnedRe(cRe, cIm, set, 2))
  const evenSumRe = add(near, far),
    evenGapRe = sub(near, far)
  v128.store(a, add(evenSumRe, oddSumRe))
  v128.store(b, sub(evenSumRe, oddSumRe))
  left = inline.always(turnedIm(bRe, bIm, set, 1))
  right = inline.always(turnedIm(dRe, dIm, set, 3))
  const oddSumIm = add(left, right),
    oddGapIm = sub(left, right)
  v128.store(c, sub(evenGapRe, oddGapIm))
  v128.store(d, add(evenGapRe, oddGapIm))
  near = v128.load(a, 16)
  far = inline.always(turnedIm(cRe, cIm, set, 2))
  const evenSumIm = add(near, far),
    evenGapIm = sub(near, far)
  v128.store(a, add(evenSumIm, oddSumIm), 16)
  v128.store(b, sub(evenSumIm, oddSumIm), 16)
  v128.store(c, add(evenGapIm, oddGapRe), 16)
  v128.store(d, sub(evenGapIm, oddGapRe), 16)
}

/** The same for frames, whose imaginary parts lie four steps on. Each channel's result is a cell, `span` apart. */
function splitFrames(a: usize, step: usize, set: usize, to: usize, span: usize): void {
  const b = a + step,
    c = b + step,
    d = c + step
  const half = step * 4
  const bRe = v128.load(b),
    bIm = v128.load(b + half),
    dRe = v128.load(d),
    dIm = v128.load(d + half)
  const cRe = v128.load(c),
    cIm = v128.load(c + half)
  let left = inline.always(turnedRe(bRe, bIm, set, 1)),
    right = inline.always(turnedRe(dRe, dIm, set, 3))
  const oddSumRe = add(left, right),
    oddGapRe = sub(left, right)
  left = inline.always(turnedIm(bRe, bIm, set, 1))
  right = inline.always(turnedIm(dRe, dIm, set, 3))
  const oddSumIm = add(left, right),
    oddGapIm = sub(left, right)
  let near = v128.load(a),
    far = inline.always(turnedRe(cRe, cIm, set, 2))
  let sum = add(near, far),
    gap = sub(near, far)
  inline.always(
    storeTransposed(to, span, add(sum, oddSumRe), sub(sum, oddSumRe), sub(gap, oddGapIm), add(gap, oddGapIm)),
  )
  near = v128.load(a + half)
  far = inline.always(turnedIm(cRe, cIm, set, 2))
  sum = add(near, far)
  gap = sub(near, far)
  inline.always(
    storeTransposed(
      to + 16,
      span,
      add(sum, oddSumIm),
      sub(sum, oddSumIm),
      add(gap, oddGapRe),
      sub(gap, oddGapRe),
    ),
  )
}

/** The first pass for four neighbouring channels, whose spectra lie `span` apart. */
export function startForward(
  plan: usize,
  size: i32,
  window: usize,
  frameBytes: usize,
  spectra: usize,
  span: usize,
): void {
  const step = <usize>(size / 4) * frameBytes
  for (const end = window + step; window < end; window += frameBytes, spectra += CELL)
    inline.always(splitFrames(window, step, plan, spectra, span))
}

/** The other passes, for one channel. */
export function finishForward(plan: usize, size: i32, spectrum: usize): void {
  const bytes = <usize>size * 8
  const end = spectrum + bytes
  let blocks: usize = 1
  if (ctz(size) & 1) {
    for (let a = spectrum, b = a + bytes / 2; b < end; a += CELL, b += CELL) {
      const re = inline.always(turnedRe(v128.load(b), v128.load(b, 16), plan + SET, 1)),
        im = inline.always(turnedIm(v128.load(b), v128.load(b, 16), plan + SET, 1))
      const aRe = v128.load(a),
        aIm = v128.load(a, 16)
      v128.store(a, add(aRe, re))
      v128.store(a, add(aIm, im), 16)
      v128.store(b, sub(aRe, re))
      v128.store(b, sub(aIm, im), 16)
    }
    blocks = 2
  }
  for (let step = bytes / blocks / 4; step > CELL; step >>= 2, blocks <<= 2)
    for (let at = spectrum, set = plan + blocks * SET; at < end; at += 3 * step, set += SET)
      for (const last = at + step; at < last; at += CELL) inline.always(split(at, step, set))
  for (let at = spectrum, set = plan + blocks * SET; at < end; at += 4 * CELL, set += SET)
    inline.always(split(at, CELL, set))
}

/** Undoes `split` in place but for a factor of four, on cells that hold their imaginary parts first. */
function join(a: usize, step: usize, set: usize): void {
  const b = a + step,
    c = b + step,
    d = c + step
  const aRe = v128.load(a),
    bRe = v128.load(b),
    aIm = v128.load(a, 16),
    bIm = v128.load(b, 16)
  const lowSumRe = add(aRe, bRe),
    lowGapRe = sub(aRe, bRe),
    lowSumIm = add(aIm, bIm),
    lowGapIm = sub(aIm, bIm)
  const cRe = v128.load(c),
    dRe = v128.load(d),
    cIm = v128.load(c, 16),
    dIm = v128.load(d, 16)
  const highSumRe = add(cRe, dRe),
    highGapRe = sub(cRe, dRe),
    highSumIm = add(cIm, dIm),
    highGapIm = sub(cIm, dIm)
  v128.store(a, add(lowSumRe, highSumRe))
  v128.store(a, add(lowSumIm, highSumIm), 16)
  inline.always(storeTurned(c, sub(lowSumRe, highSumRe), sub(lowSumIm, highSumIm), set + CELL))
  inline.always(storeTurned(b, sub(lowGapRe, highGapIm), add(lowGapIm, highGapRe), set))
  inline.always(storeTurned(d, add(lowGapRe, highGapIm), sub(lowGapIm, highGapRe), set + 2 * CELL))
}

function storeTurned(at: usize, re: v128, im: v128, twiddle: usize): void {
  inline.always(storeProduct<f32>(at, re, im, v128.load(twiddle), v128.load(twiddle, 16)))
}

/**
 * From a sum that the convolver's `multiplyAdd` made, which it overwrites, to `size` times its window. Each of the
 * window's cells has four frames of the second half, then the same four of the first.
 */
export function inverse(plan: usize, size: i32, sum: usize, window: usize): void {
  const bytes = <usize>size * 8
  const end = sum + bytes
  let blocks = <usize>size / 16
  for (let at = sum, set = plan + blocks * SET; at < end; at += 4 * CELL, set += SET)
    inline.always(join(at, CELL, set))
  for (let step: usize = 4 * CELL; (blocks >>= 2) > 0; step <<= 2)
    for (let at = sum, set = plan + blocks * SET; at < end; at += 3 * step, set += SET)
      for (const last = at + step; at < last; at += CELL) inline.always(join(at, step, set))
  if (ctz(size) & 1)
    for (let a = sum, b = a + bytes / 2; b < end; a += CELL, b += CELL) {
      const aRe = v128.load(a),
        aIm = v128.load(a, 16),
        bRe = v128.load(b),
        bIm = v128.load(b, 16)
      v128.store(a, add(aRe, bRe))
      v128.store(a, add(aIm, bIm), 16)
      inline.always(storeTurned(b, sub(aRe, bRe), sub(aIm, bIm), plan + SET))
    }
  const quarter = bytes / 4
  for (let at = sum; at < end; at += 4 * CELL, window += CELL) {
    inline.always(
      storeTransposed(
        window,
        quarter,
        v128.load(at),
        v128.load(at, 32),
        v128.load(at, 64),
        v128.load(at, 96),
      ),
    )
    inline.always(
      storeTransposed(
        window + 16,
        quarter,
        v128.load(at, 16),
        v128.load(at, 48),
        v128.load(at, 80),
        v128.load(at, 112),
      ),
    )
    inline.always(join(window, quarter, plan))
  }
}
