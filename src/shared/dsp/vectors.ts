export function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let sum = 0
  for (let at = 0; at < first.length; at++) sum += first[at] * second[at]
  return sum
}

export function addScaled(target: Float64Array, added: Float64Array, gain: number): void {
  for (let at = 0; at < added.length; at++) target[at] += gain * added[at]
}
