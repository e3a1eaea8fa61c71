import { mean, sum } from '../../dsp/averages'
import { type Direction, wrapAzimuthDeg } from '../../hrtf/direction'
import { listOf } from '../../words'
import { differenceEstimate, permutationP, type Stratum } from './permutation'
import type { Comparison, ResultTable } from './result'
import { groupBy, holm, LEVEL } from './statistics'
import { describeP, estimateCell, formatFigure, formatP, textCell, type Unit } from './words'

/** What every scored trial has. */
export interface Heard {
  readonly condition: string
  readonly listener: string
  readonly stimulus: string
  readonly target: Direction
}

export interface Measure<Trial> {
  /** As it reads inside a sentence. */
  readonly name: string
  readonly unit: Unit
  readonly better: 'higher' | 'lower'
  /** 100 for hits and misses that are shown as a percentage. */
  readonly scale?: number
  /** From the lowest value to the highest, as shown. No difference can be larger. */
  readonly span: number
  /** The lowest value, if it is not 0. */
  readonly lowest?: number
  /** Null leaves the trial out. */
  readonly of: (trial: Trial) => number | null
}

export type Pair = readonly [condition: string, reference: string]

export interface Findings {
  readonly headline: string
  readonly comparisons: Comparison[]
  readonly tables: ResultTable[]
  readonly notes: string[]
}

/** The same for every way to write one direction. */
export function positionKey({ azimuthDeg, elevationDeg }: Direction): string {
  const azimuth = Math.abs(elevationDeg) === 90 ? 0 : Math.round(wrapAzimuthDeg(azimuthDeg) * 100) % 36000
  return `${azimuth} ${Math.round(elevationDeg * 100)}`
}

export function valuesOf<Trial>(trials: readonly Trial[], measure: Measure<Trial>): number[] {
  return trials.map(measure.of).filter((value) => value !== null)
}

/**
 * Matches trials by listener, position and stimulus. Where that leaves over half of the smaller condition
 * unmatched, as with random targets, it matches by listener alone.
 */
export function strataOf<Trial extends Heard>(
  first: readonly Trial[],
  second: readonly Trial[],
  measure: Measure<Trial>,
): Stratum[] {
  const matchedBy = (keyOf: (trial: Trial) => string): Stratum[] => {
    const others = groupBy(second, keyOf)
    return [...groupBy(first, keyOf)]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, trials]): Stratum => [valuesOf(trials, measure), valuesOf(others.get(key) ?? [], measure)])
      .filter(([a, b]) => a.length > 0 && b.length > 0)
  }
  const pairs = (strata: Stratum[]): number => sum(strata.map(([a, b]) => Math.min(a.length, b.length)))
  const alike = matchedBy(({ listener, stimulus, target }) =>
    JSON.stringify([listener, stimulus, positionKey(target)]),
  )
  const byListener = matchedBy(({ listener }) => listener)
  return 2 * pairs(alike) >= pairs(byListener) ? alike : byListener
}

function headlineOf(comparisons: readonly Comparison[], reference: string, trials: number): string {
  if (trials === 0) return 'No trial has been answered yet.'
  if (comparisons.length === 0) return `Only ${reference} was heard, so there is nothing to compare.`
  if (comparisons.every(({ p }) => p === null))
    return `No listener heard both ${reference} and another condition, so they cannot be compared.`
  const named = (verdict: Comparison['verdict']): string[] => [
    ...new Set(comparisons.filter((each) => each.verdict === verdict).map(({ condition }) => condition)),
  ]
  const [better, worse] = [named('better'), named('worse')]
  const parts = [
    [better.filter((name) => !worse.includes(name)), `did better than ${reference}`] as const,
    [worse.filter((name) => !better.includes(name)), `did worse than ${reference}`] as const,
    [
      better.filter((name) => worse.includes(name)),
      `beat ${reference} on one measure and lost on another`,
    ] as const,
  ].flatMap(([names, words]) => (names.length > 0 ? [`${listOf(names, 'and')} ${words}`] : []))
  return parts.length > 0
    ? `${parts.join('; ')}.`
    : `These trials cannot tell any condition from ${reference}.`
}

const METHOD_NOTE =
  'Each condition is compared with the first by a two-sided permutation test among like trials, with Holm’s correction. Where conditions do not differ, at most 1 result in 20 says that they do. Finding no difference does not show that there is none.'

function claimSentence({ condition, reference, verdict }: Comparison): string {
  return verdict === 'undecided'
    ? `${condition} cannot be told from ${reference}.`
    : `${condition} did ${verdict} than ${reference}.`
}

/**
 * Tests every condition against the first, and the pair that a paper's `claim` is about, on every measure, as one
 * family at LEVEL. Each round of trials is another chance of a false finding, so p is multiplied by their number.
 */
export function compareConditions<Trial extends Heard>(
  conditions: ReadonlyMap<string, readonly Trial[]>,
  measures: readonly Measure<Trial>[],
  rounds = 1,
  claim?: Pair,
): Findings {
  const [first = '', ...others] = conditions.keys()
  const claims = claim && !claim.includes(first) ? [claim] : []
  const pairs = [...others.map((name): Pair => [name, first]), ...claims]
  const tests = pairs.flatMap(([condition, reference]) =>
    measures.flatMap((measure) => {
      const [trials, base] = [condition, reference].map((name) => conditions.get(name) ?? [])
      const [own, theirs] = [valuesOf(trials, measure), valuesOf(base, measure)]
      if (own.length === 0 || theirs.length === 0) return []
      const scale = measure.scale ?? 1
      const strata = strataOf(trials, base, measure)
      const scaled = (values: readonly number[]): number[] => values.map((value) => value * scale)
      const { value, low, high } = differenceEstimate(strata.map(([a, b]) => [scaled(a), scaled(b)]))
      const { span } = measure
      const difference = { value, low: low && Math.max(-span, low), high: high && Math.min(span, high) }
      const figures = [own, theirs].map((values) => formatFigure(scale * mean(values), measure.unit))
      return [{ condition, reference, measure, difference, figures, p: permutationP(strata) }]
    }),
  )
  const adjusted = holm(tests.map(({ p }) => (p === null ? null : p * rounds)))
  const comparisons = tests.map(
    ({ condition, reference, measure, difference, figures, p }, index): Comparison => {
      const adjustedP = adjusted[index]
      const isGain = (difference.value ?? 0) > 0 === (measure.better === 'higher')
      const verdict = adjustedP === null || adjustedP > LEVEL ? 'undecided' : isGain ? 'better' : 'worse'
      const facts = `in ${measure.name}: ${figures.join(' against ')}`
      const sentence =
        adjustedP === null
          ? `${condition} and ${reference} share no listener, so they are not compared ${facts}.`
          : verdict === 'undecided'
            ? `${condition} cannot be told from ${reference} ${facts} could be chance (${describeP(adjustedP)}).`
            : `${condition} did ${verdict} than ${reference} ${facts} (${describeP(adjustedP)}).`
      return { condition, reference, difference, p, adjustedP, verdict, sentence }
    },
  )
  const table: ResultTable = {
    title: `Differences from ${first}`,
    columns: ['Condition', 'Measure', 'Difference', 'p', 'Corrected p'],
    rows: tests.map(({ condition, reference, measure, difference, p }, index) => [
      textCell(reference === first ? condition : `${condition}, from ${reference}`),
      textCell(measure.name),
      estimateCell(difference, measure.scale ? { ...measure.unit, symbol: ' points' } : measure.unit),
      textCell(formatP(p)),
      textCell(formatP(adjusted[index])),
    ]),
    note: 'The intervals are approximate and not corrected for several comparisons. The corrected p decides.',
  }
  const all = [...conditions.values()].flat()
  const listeners = new Set(all.map(({ listener }) => listener)).size
  const againstFirst = comparisons.filter(({ reference }) => reference === first)
  const claimed = comparisons.filter(({ reference, p }) => reference !== first && p !== null)
  return {
    headline: [headlineOf(againstFirst, first, all.length), ...claimed.map(claimSentence)].join(' '),
    comparisons,
    tables: tests.length > 0 ? [table] : [],
    notes: [
      'Ranges are 95% confidence intervals.',
      ...(tests.length > 0 ? [METHOD_NOTE] : []),
      ...claimed.map(
        ({ condition, reference }) =>
          `${condition} is also compared with ${reference}, which is the paper’s claim. The correction covers that too.`,
      ),
      ...(listeners > 1
        ? [
            `The trials of ${listeners} listeners are pooled. The result holds for them, not for listeners at large.`,
          ]
        : []),
    ],
  }
}
