import { underOneName } from '../pooling'
import type { Run } from '../run'
import { compareConditions, type Pair } from './comparisons'
import type { Comparison } from './result'
import { roundsOf, withMeasures } from './trials-of'
import { describeP } from './words'

export interface PairResult {
  /** One for each of the test's measures. */
  readonly comparisons: readonly Comparison[]
  /** What picking this pair does to the verdict. */
  readonly note: string
}

/** The conditions that have answers, among which a pair can be picked. */
export function comparableIn(runs: readonly Run[]): string[] {
  return withMeasures(underOneName(runs), (conditions) => [...conditions.keys()])
}

/**
 * Any two conditions, by the test's own measures. A pair among the `planned` comparisons keeps their verdict. Any other
 * may have been picked for its figures, so it takes Bonferroni's correction for every pair that could have been.
 * Null unless they are two conditions with answers.
 */
export function comparePair(
  runs: readonly Run[],
  pair: Pair,
  planned: readonly Comparison[],
): PairResult | null {
  const names = comparableIn(runs)
  if (pair[0] === pair[1] || !pair.every((name) => names.includes(name))) return null
  const known = planned.filter(
    ({ condition, reference }) => pair.includes(condition) && pair.includes(reference),
  )
  if (known.length > 0)
    return { comparisons: known, note: 'The test was set up to compare this pair, so its verdict stands.' }
  const pairs = (names.length * (names.length - 1)) / 2
  const [chosen, alone] = [pairs, 1].map((count) =>
    withMeasures(underOneName(runs), (conditions, measures) => {
      const two = new Map(pair.toReversed().map((name) => [name, conditions.get(name) ?? []]))
      return compareConditions(two, measures, roundsOf(runs) * count).comparisons
    }),
  )
  const uncorrected = alone.flatMap(({ adjustedP }) => (adjustedP === null ? [] : [describeP(adjustedP)]))
  const ifPlanned = ` Had you settled on this pair before the test, it would be ${uncorrected.join(' and ')}.`
  return {
    comparisons: chosen,
    note: `Among ${pairs} pairs, one can stand out by chance, so p is multiplied by ${pairs}.${uncorrected.length > 0 ? ifPlanned : ''}`,
  }
}
