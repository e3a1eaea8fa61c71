export function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let sum = 0
  for (let at = 0; at < first.length; at++) sum += first[at] * second[at]
  return sum
}

export function addScaled(target: Float64Array, added: Float64Array, gain: number): void {
  for (let at = 0; at < added.length; at++) target[at] += gain * added[at]
}

/** The largest absolute value, and the first place that has it. */
export function largestOf(values: Float64Array): { height: number; at: number } {
  let height = 0
  let at = 0
  for (let place = 0; place < values.length; place++) {
    if (Math.abs(values[place]) <= height) continue
    height = Math.abs(values[place])
    at = place
  }
  return { height, at }
}

/** The first place at which the values reach `share` of their peak, whatever their sign. */
export function riseOf(values: Float64Array, share: number): number {
  const threshold = share * largestOf(values).height
  let at = 0
  while (Math.abs(values[at]) < threshold) at++
  return at
}
