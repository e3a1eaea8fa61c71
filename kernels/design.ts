// The loops of filter design, in double precision. test/dsp/reference/plain-loops.ts has them in plain TypeScript.
// A loop over values takes two at a time, so an odd count needs room for one more.
import { expOfAll, logOfAll } from './lib/exp-log'
import { storePolar } from './lib/sin-cos'

export function exponentials(values: usize, count: i32, factor: f64): void {
  expOfAll(values, count, factor)
}

export function logarithms(values: usize, count: i32): void {
  logOfAll(values, count)
}

export function fromPolar(gains: usize, angles: usize, count: i32): void {
  for (let at: usize = 0; at < <usize>(8 * count); at += 16)
    inline.always(storePolar(gains + at, angles + at, v128.load(gains + at), v128.load(angles + at)))
}

function productAt(first: usize, second: usize): v128 {
  return f64x2.mul(v128.load(first), v128.load(second))
}

/** Fills every `outputStep`th sample up to `outputEnd`. Steps are in bytes, and `taps` is a multiple of four. */
export function slideWeights(
  weights: usize,
  taps: i32,
  input: usize,
  inputStep: usize,
  output: usize,
  outputStep: usize,
  outputEnd: usize,
): void {
  const bytes = <usize>taps * 8
  for (; output < outputEnd; output += outputStep, input += inputStep) {
    // Two sums, since each addition waits for the one before it.
    let low = f64x2.splat(0)
    let high = low
    for (let at: usize = 0; at < bytes; at += 32) {
      low = f64x2.add(low, inline.always(productAt(weights + at, input + at)))
      high = f64x2.add(high, inline.always(productAt(weights + at + 16, input + at + 16)))
    }
    const both = f64x2.add(low, high)
    store<f64>(output, f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1))
  }
}

function step(sample: v128, before: v128, last: v128, twiceCos: v128): v128 {
  return f64x2.add(f64x2.sub(sample, before), f64x2.mul(twiceCos, last))
}

/** The recurrence waits on its own last value, so eight frequencies run side by side. `frames` is even. */
export function goertzel(signal: usize, frames: i32, twiceCos: usize, last: usize, before: usize): void {
  const a = v128.load(twiceCos),
    b = v128.load(twiceCos, 16),
    c = v128.load(twiceCos, 32),
    d = v128.load(twiceCos, 48)
  let lastA = f64x2.splat(0),
    lastB = lastA,
    lastC = lastA,
    lastD = lastA
  let beforeA = lastA,
    beforeB = lastA,
    beforeC = lastA,
    beforeD = lastA
  for (let at = signal + 8 * frames; at > signal; at -= 16) {
    let sample = v128.load64_splat(at - 8)
    beforeA = inline.always(step(sample, beforeA, lastA, a))
    beforeB = inline.always(step(sample, beforeB, lastB, b))
    beforeC = inline.always(step(sample, beforeC, lastC, c))
    beforeD = inline.always(step(sample, beforeD, lastD, d))
    sample = v128.load64_splat(at - 16)
    lastA = inline.always(step(sample, lastA, beforeA, a))
    lastB = inline.always(step(sample, lastB, beforeB, b))
    lastC = inline.always(step(sample, lastC, beforeC, c))
    lastD = inline.always(step(sample, lastD, beforeD, d))
  }
  inline.always(storeFour(last, lastA, lastB, lastC, lastD))
  inline.always(storeFour(before, beforeA, beforeB, beforeC, beforeD))
}

function storeFour(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, a)
  v128.store(at, b, 16)
  v128.store(at, c, 32)
  v128.store(at, d, 48)
}

/**
 * Runs two biquads, one in each lane, and returns their outputs. `pair` holds b0, b1, b2, a1, a2 and two states,
 * each as a vector.
 */
function biquadStep(pair: usize, x: v128): v128 {
  const y = f64x2.add(f64x2.mul(v128.load(pair), x), v128.load(pair, 80))
  const fed = f64x2.add(f64x2.mul(v128.load(pair, 16), x), v128.load(pair, 96))
  v128.store(pair, f64x2.sub(fed, f64x2.mul(v128.load(pair, 48), y)), 80)
  v128.store(pair, f64x2.sub(f64x2.mul(v128.load(pair, 32), x), f64x2.mul(v128.load(pair, 64), y)), 96)
  return y
}

/**
 * Eight biquads in series, in place. Each works one frame behind the one before it, so none waits for another, and
 * `signal` needs room for seven more frames. The four pairs hold sections 0 and 4, 1 and 5, and so on.
 */
export function eightBiquads(pairs: usize, signal: usize, frames: i32): void {
  let a = f64x2.splat(0),
    b = a,
    c = a,
    d = a
  for (let frame = 0; frame < frames + 7; frame++) {
    const input = v128.shuffle<f64>(v128.load64_splat(signal + 8 * frame), d, 0, 2)
    d = inline.always(biquadStep(pairs + 336, c))
    c = inline.always(biquadStep(pairs + 224, b))
    b = inline.always(biquadStep(pairs + 112, a))
    a = inline.always(biquadStep(pairs, input))
    if (frame >= 7) store<f64>(signal + 8 * (frame - 7), f64x2.extract_lane(d, 1))
  }
}
