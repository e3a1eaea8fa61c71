// The inner loops of PEAQ's FFT model. Arrays hold doubles, and have room for an even number of them.
import { exp, log } from './lib/exp-log'

export function exponentials(values: usize, count: i32): void {
  for (let at = values, end = values + 8 * count; at < end; at += 16)
    v128.store(at, inline.always(exp(v128.load(at))))
}

export function logarithms(values: usize, count: i32): void {
  for (let at = values, end = values + 8 * count; at < end; at += 16)
    v128.store(at, inline.always(log(v128.load(at))))
}

export function powers(values: usize, count: i32, exponent: f64): void {
  logarithms(values, count)
  const factor = f64x2.splat(exponent)
  for (let at = values, end = values + 8 * count; at < end; at += 16)
    v128.store(at, inline.always(exp(f64x2.mul(factor, v128.load(at)))))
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
