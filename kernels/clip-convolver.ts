// Overlap-save in double precision. A spectrum is its real parts, and `partBytes` later its imaginary parts.
import { fillRealPlan, realForward, realInverse, realPlanBytes } from './lib/real-fft'

export function planBytes(size: i32): usize {
  return realPlanBytes(size)
}

export function fillPlan(plan: usize, size: i32): void {
  fillRealPlan(plan, size)
}

export function partBytes(size: i32): usize {
  return 4 * <usize>size + 64
}

export function forward(plan: usize, size: i32, signal: usize, spectrum: usize): void {
  realForward(plan, size, signal, spectrum, spectrum + partBytes(size))
}

export function inverseOfProduct(
  plan: usize,
  size: i32,
  a: usize,
  b: usize,
  product: usize,
  signal: usize,
): void {
  const part = partBytes(size)
  for (let at: usize = 0; at <= 4 * <usize>size; at += 16) {
    const aRe = v128.load(a + at)
    const aIm = v128.load(a + part + at)
    const bRe = v128.load(b + at)
    const bIm = v128.load(b + part + at)
    v128.store(product + at, f64x2.sub(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm)))
    v128.store(product + part + at, f64x2.add(f64x2.mul(aRe, bIm), f64x2.mul(aIm, bRe)))
  }
  realInverse(plan, size, product, product + part, signal)
}
