import { mean, sum } from '../../dsp/averages'
import { dot } from '../../dsp/vectors'
import { seededRandom } from '../../dsp/random'
import type { Estimate } from './result'
import { UNDEFINED_ESTIMATE, centred, logChoose, studentEstimate } from './statistics'

/** Like trials of two conditions, say one listener's at one position. Neither list is empty. */
export type Stratum = readonly [first: readonly number[], second: readonly number[]]

const SHUFFLE_SEED = 1
const MOST_SHUFFLES = 4999
const FEWEST_SHUFFLES = 999
/** Large pools get fewer shuffles, to keep to about this many draws. */
const DRAWS = 5e6
const MOST_EXACT_TRIALS = 4000

type Tails = readonly [atMost: number, atLeast: number]

/** For hits and misses: the first condition's hits are a sum of hypergeometric counts. */
function exactTails(strata: readonly Stratum[], observed: number): Tails {
  let chances = [1]
  for (const [first, second] of strata) {
    const [drawn, all, hits] = [first.length, first.length + second.length, sum(first) + sum(second)]
    const next = new Array<number>(chances.length + drawn).fill(0)
    for (let k = Math.max(0, hits - second.length); k <= Math.min(drawn, hits); k++) {
      const chance = Math.exp(logChoose(hits, k) + logChoose(all - hits, drawn - k) - logChoose(all, drawn))
      for (let before = 0; before < chances.length; before++) next[before + k] += chances[before] * chance
    }
    chances = next
  }
  return [sum(chances.slice(0, observed + 1)), sum(chances.slice(observed))]
}

/** The observed order counts as one of the shuffles, which keeps the test at its level. */
function shuffledTails(strata: readonly Stratum[], observed: number, trials: number): Tails {
  const shuffles = Math.max(FEWEST_SHUFFLES, Math.min(MOST_SHUFFLES, Math.floor(DRAWS / trials)))
  const random = seededRandom(SHUFFLE_SEED)
  // Sorted, so that the order of the rows does not matter.
  const pools = strata.map(([first, second]) => Float64Array.from([...first, ...second]).sort())
  const tie = 1e-9 * (1 + Math.abs(observed))
  let [atMost, atLeast] = [1, 1]
  for (let shuffle = 0; shuffle < shuffles; shuffle++) {
    let total = 0
    for (let stratum = 0; stratum < pools.length; stratum++) {
      const pool = pools[stratum]
      for (let place = 0; place < strata[stratum][0].length; place++) {
        const pick = place + Math.floor(random() * (pool.length - place))
        const value = pool[pick]
        pool[pick] = pool[place]
        pool[place] = value
        total += value
      }
    }
    if (total <= observed + tie) atMost++
    if (total >= observed - tie) atLeast++
  }
  return [atMost / (shuffles + 1), atLeast / (shuffles + 1)]
}

/** Twice the smaller tail of the first condition's total, when labels are swapped only within a stratum. */
export function permutationP(strata: readonly Stratum[]): number | null {
  if (strata.length === 0) return null
  const values = strata.flat(2)
  const observed = sum(strata.map(([first]) => sum(first)))
  const isExact = values.length <= MOST_EXACT_TRIALS && values.every((value) => value === 0 || value === 1)
  const tails = isExact ? exactTails(strata, observed) : shuffledTails(strata, observed, values.length)
  return Math.min(1, 2 * Math.min(...tails))
}

/** First minus second, by least squares with a level for each stratum. With one pair in each, it is the paired t. */
export function differenceEstimate(strata: readonly Stratum[]): Estimate {
  if (strata.length === 0) return UNDEFINED_ESTIMATE
  const weights = strata.map(([a, b]) => (a.length * b.length) / (a.length + b.length))
  const weight = sum(weights)
  const differences = strata.map(([a, b]) => mean(a) - mean(b))
  const value = dot(weights, differences) / weight
  const residuals = strata.flatMap(([a, b]) => centred([...a.map((each) => each - value), ...b]))
  return studentEstimate(value, dot(residuals, residuals), residuals.length - strata.length - 1, weight)
}
