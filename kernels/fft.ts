import { fillRealPlan, realForward, realInverse, realPlanBytes } from './lib/real-fft'

export function planBytes(size: i32): usize {
  return realPlanBytes(size)
}

export function fillPlan(plan: usize, size: i32): void {
  fillRealPlan(plan, size)
}

export function forward(plan: usize, size: i32, signal: usize, re: usize, im: usize): void {
  realForward(plan, size, signal, re, im)
}

export function inverse(plan: usize, size: i32, re: usize, im: usize, signal: usize): void {
  realInverse(plan, size, re, im, signal)
}
