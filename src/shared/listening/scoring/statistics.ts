import { mean } from '../../dsp/averages'
import { dot } from '../../dsp/vectors'
import type { Estimate } from './result'

/** The chance of calling a difference where there is none. Intervals cover 1 − LEVEL. */
export const LEVEL = 0.05
const NORMAL_QUANTILE = 1.959963984540054

export const UNDEFINED_ESTIMATE: Estimate = { value: null, low: null, high: null }

export function centred(values: readonly number[]): number[] {
  const centre = mean(values)
  return values.map((value) => value - centre)
}

/** Groups keep the order in which they first appear. */
export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>()
  for (const item of items) {
    const key = keyOf(item)
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}

/** Where a rising function on [0, top] reaches the goal. */
function solve(rising: (x: number) => number, goal: number, top: number): number {
  let [low, high] = [0, top]
  for (let step = 0; step < 40; step++) {
    const middle = (low + high) / 2
    if (rising(middle) < goal) low = middle
    else high = middle
  }
  return (low + high) / 2
}

const logFactorials = [0]

export function logChoose(n: number, k: number): number {
  for (let next = logFactorials.length; next <= n; next++)
    logFactorials.push(logFactorials[next - 1] + Math.log(next))
  return logFactorials[n] - logFactorials[k] - logFactorials[n - k]
}

/** The exact probability of at least this many hits. */
export function binomialTail(hits: number, trials: number, chance: number): number {
  if (hits <= 0) return 1
  const [logHit, logMiss] = [Math.log(chance), Math.log1p(-chance)]
  let total = 0
  for (let k = hits; k <= trials; k++)
    total += Math.exp(logChoose(trials, k) + k * logHit + (trials - k) * logMiss)
  return Math.min(1, total)
}

/** The percentage of true outcomes, with Clopper and Pearson's exact interval. */
export function percentEstimate(outcomes: readonly boolean[]): Estimate {
  const trials = outcomes.length
  if (trials === 0) return UNDEFINED_ESTIMATE
  const hits = outcomes.filter(Boolean).length
  const lowest = (count: number): number =>
    count === 0 ? 0 : 100 * solve((chance) => binomialTail(count, trials, chance), LEVEL / 2, 1)
  return { value: (100 * hits) / trials, low: lowest(hits), high: 100 - lowest(trials - hits) }
}

/** Student's t that |T| exceeds with probability LEVEL, from the finite series for whole degrees of freedom. */
export function studentQuantile(degrees: number): number {
  const odd = degrees % 2
  const inside = (angle: number): number => {
    const cosine = Math.cos(angle)
    let [term, series] = [odd ? cosine : 1, 0]
    for (let power = odd; power <= degrees - 2; power += 2) {
      series += term
      term *= (cosine * cosine * (power + 1)) / (power + 2)
    }
    return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series
  }
  return Math.sqrt(degrees) * Math.tan(solve(inside, 1 - LEVEL, Math.PI / 2))
}

/** Below this variance, values differ only by rounding. */
const NO_VARIANCE = 1e-12

/** Values that never vary get no interval: one of zero width would claim certainty. */
export function studentEstimate(value: number, squares: number, degrees: number, weight: number): Estimate {
  if (degrees < 1 || squares / degrees < NO_VARIANCE) return { value, low: null, high: null }
  const half = studentQuantile(degrees) * Math.sqrt(squares / degrees / weight)
  return { value, low: value - half, high: value + half }
}

/** The mean with Student's interval, cut to the range that the values can take. */
export function meanEstimate(values: readonly number[], [min, max]: readonly [number, number]): Estimate {
  if (values.length === 0) return UNDEFINED_ESTIMATE
  const deviations = centred(values)
  const { value, low, high } = studentEstimate(
    mean(values),
    dot(deviations, deviations),
    values.length - 1,
    values.length,
  )
  return {
    value,
    low: low === null ? null : Math.max(min, low),
    high: high === null ? null : Math.min(max, high),
  }
}

/** Pearson's correlation, with the interval from Fisher's z. Undefined where either side never varies. */
export function correlationEstimate(first: readonly number[], second: readonly number[]): Estimate {
  const count = first.length
  const [x, y] = [centred(first), centred(second)]
  const [xx, yy] = [dot(x, x), dot(y, y)]
  if (Math.min(xx, yy) <= NO_VARIANCE * count) return UNDEFINED_ESTIMATE
  const value = Math.max(-1, Math.min(1, dot(x, y) / Math.sqrt(xx * yy)))
  if (count < 4) return { value, low: null, high: null }
  const half = NORMAL_QUANTILE / Math.sqrt(count - 3)
  return { value, low: Math.tanh(Math.atanh(value) - half), high: Math.tanh(Math.atanh(value) + half) }
}

/** Holm's correction for several comparisons. A comparison that could not be made does not count. */
export function holm(ps: readonly (number | null)[]): (number | null)[] {
  const made = ps.flatMap((p, index) => (p === null ? [] : [{ p, index }])).sort((a, b) => a.p - b.p)
  const adjusted = [...ps]
  let highest = 0
  made.forEach(({ p, index }, rank) => {
    highest = Math.max(highest, Math.min(1, p * (made.length - rank)))
    adjusted[index] = highest
  })
  return adjusted
}
