// The inner loops of PEAQ's FFT model. Arrays hold doubles, and have room for an even number of them.
import { expOfAll, logOfAll } from './lib/exp-log'
import { fillStructurePlan, structureOf, structurePlanBytes } from './lib/harmonic-structure'
import { fillRealPlan, realForward, realPlanBytes } from './lib/real-fft'

const FRAME = 2048
const HANN = memory.data(8 * FRAME, 16)

export function plansBytes(): usize {
  return realPlanBytes(FRAME) + structurePlanBytes()
}

export function fillPlans(plans: usize): void {
  fillRealPlan(plans, FRAME)
  fillStructurePlan(plans + realPlanBytes(FRAME))
  for (let t = 0; t < FRAME; t++)
    store<f64>(HANN + 8 * t, 0.5 * (1 - Math.cos((2 * Math.PI * t) / (FRAME - 1))))
}

/** Replaces a frame's samples with the 1,024 magnitudes of its windowed spectrum. `re` and `im` are scratch. */
export function frameMagnitudes(plans: usize, frame: usize, gain: f64, re: usize, im: usize): void {
  const gains = f64x2.splat(gain)
  for (let at: usize = 0; at < 8 * FRAME; at += 16)
    v128.store(frame + at, f64x2.mul(f64x2.mul(gains, v128.load(HANN + at)), v128.load(frame + at)))
  realForward(plans, FRAME, frame, re, im)
  for (let at: usize = 0; at < 4 * FRAME; at += 16) {
    const x = v128.load(re + at)
    const y = v128.load(im + at)
    v128.store(frame + at, f64x2.sqrt(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y))))
  }
}

/** For each band, `table` holds its first bin, an even number of bins, and a weight for the power of each. */
export function groupPowers(table: usize, bands: i32, magnitudes: usize, into: usize): void {
  for (const last = into + 8 * bands; into < last; into += 8) {
    let bin = magnitudes + 8 * <usize>(<i32>load<f64>(table))
    const end = table + 16 + 8 * <usize>(<i32>load<f64>(table, 8))
    let sums = f64x2.splat(0)
    for (table += 16; table < end; table += 16, bin += 16) {
      const magnitude = v128.load(bin)
      sums = f64x2.add(sums, f64x2.mul(v128.load(table), f64x2.mul(magnitude, magnitude)))
    }
    const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1)
    store<f64>(into, sum < 1e-12 ? 1e-12 : sum)
  }
}

export function harmonicStructure(plans: usize, reference: usize, test: usize): f64 {
  return structureOf(plans + realPlanBytes(FRAME), reference, test)
}

export function subtract(values: usize, others: usize, count: i32): void {
  for (let at: usize = 0; at < 8 * <usize>count; at += 16)
    v128.store(values + at, f64x2.sub(v128.load(values + at), v128.load(others + at)))
}

/** Scales, then rounds to the nearest multiple of `step`, which is a power of two. Halves go up. */
export function quantise(values: usize, count: i32, gain: f64, step: f64): void {
  const toSteps = f64x2.splat(gain / step)
  const steps = f64x2.splat(step)
  const half = f64x2.splat(0.5)
  for (let at = values, end = values + 8 * count; at < end; at += 16)
    v128.store(at, f64x2.mul(steps, f64x2.floor(f64x2.add(f64x2.mul(v128.load(at), toSteps), half))))
}

export function exponentials(values: usize, count: i32): void {
  expOfAll(values, count, 1)
}

export function logarithms(values: usize, count: i32): void {
  logOfAll(values, count)
}

export function powers(values: usize, count: i32, exponent: f64): void {
  logOfAll(values, count)
  expOfAll(values, count, exponent)
}

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value)
}

/**
 * sums[k] += sources[l] × ratios[l]^(k − l) for every l < k. It takes four sources at a time, because one alone
 * waits on each of its own multiplications, so the arrays need room for three more.
 */
export function spreadUpwards(sources: usize, ratios: usize, sums: usize, count: i32): void {
  const end = sums + 8 * count
  for (let l: usize = 0; sums + l < end; l += 32) {
    const ratioA = load<f64>(ratios + l)
    const ratioB = load<f64>(ratios + l, 8)
    const ratioC = load<f64>(ratios + l, 16)
    const ratioD = load<f64>(ratios + l, 24)
    let a = load<f64>(sources + l)
    let b = load<f64>(sources + l, 8)
    let c = load<f64>(sources + l, 16)
    addTo(sums + l + 8, (a *= ratioA))
    addTo(sums + l + 16, (a *= ratioA) + (b *= ratioB))
    addTo(sums + l + 24, (a *= ratioA) + (b *= ratioB) + (c *= ratioC))
    let termsA = nextTwo(a, ratioA)
    let termsB = nextTwo(b, ratioB)
    let termsC = nextTwo(c, ratioC)
    let termsD = nextTwo(load<f64>(sources + l, 24), ratioD)
    const stepA = f64x2.splat(ratioA * ratioA)
    const stepB = f64x2.splat(ratioB * ratioB)
    const stepC = f64x2.splat(ratioC * ratioC)
    const stepD = f64x2.splat(ratioD * ratioD)
    for (let at = sums + l + 32; at < end; at += 16) {
      const terms = f64x2.add(f64x2.add(termsA, termsB), f64x2.add(termsC, termsD))
      v128.store(at, f64x2.add(v128.load(at), terms))
      termsA = f64x2.mul(termsA, stepA)
      termsB = f64x2.mul(termsB, stepB)
      termsC = f64x2.mul(termsC, stepC)
      termsD = f64x2.mul(termsD, stepD)
    }
  }
}

function nextTwo(term: f64, ratio: f64): v128 {
  return f64x2(term * ratio, term * ratio * ratio)
}
