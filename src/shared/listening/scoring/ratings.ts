import { type Heard, type Measure, type Pair, compareConditions } from './comparisons'
import { hemisphereOf } from './directions'
import type { IntervalPlot, TestResult } from './result'
import { PERCENT, PLAIN, describeP, estimateCell, formatP, textCell } from './words'
import { LEVEL, binomialTail, meanEstimate, percentEstimate } from './statistics'

export interface RatingTrial extends Heard {
  readonly rating: number
}

const PARTS = [
  ['Front', 1],
  ['Back', -1],
] as const

interface Scale {
  readonly lowest: number
  readonly labels: readonly string[]
}

export function ratingMeasure({ lowest, labels }: Scale, noun: 'grade' | 'rating'): Measure<RatingTrial> {
  const span = labels.length - 1
  return { name: `mean ${noun}`, unit: PLAIN, lowest, span, better: 'higher', of: ({ rating }) => rating }
}

export function scoreRatings(
  conditions: ReadonlyMap<string, readonly RatingTrial[]>,
  { lowest, labels }: Scale,
  noun: 'grade' | 'rating',
  rounds: number,
  claim?: Pair,
): TestResult {
  const range = [lowest, lowest + labels.length - 1] as const
  const findings = compareConditions(conditions, [ratingMeasure({ lowest, labels }, noun)], rounds, claim)
  const seriesOf = (name: string, hemisphere?: number): IntervalPlot['series'][number] => ({
    name,
    estimates: [...conditions.values()].map((trials) =>
      meanEstimate(
        trials
          .filter(({ target }) => hemisphere === undefined || hemisphereOf(target) === hemisphere)
          .map(({ rating }) => rating),
        range,
      ),
    ),
  })
  const halves = PARTS.map(([name, hemisphere]) => seriesOf(name, hemisphere))
  const hasBoth = halves.every(({ estimates }) => estimates.some(({ value }) => value !== null))
  const series = [...(hasBoth ? halves : []), seriesOf('All')]
  const title = `Mean ${noun}`
  return {
    ...findings,
    trials: [...conditions.values()].flat().length,
    tables: [
      {
        title,
        columns: ['Condition', 'Trials', ...series.map(({ name }) => name)],
        rows: [...conditions].map(([name, trials], index) => [
          textCell(name),
          textCell(trials.length),
          ...series.map(({ estimates }) => estimateCell(estimates[index], PLAIN)),
        ]),
        note: `From ${range[0]} (${labels[0]}) to ${range[1]} (${labels[labels.length - 1]}). Answers that never vary have no interval.`,
      },
      ...findings.tables,
    ],
    plots: [
      {
        kind: 'intervals',
        title,
        xLabel: 'Condition',
        yLabel: title,
        yRange: range,
        categories: [...conditions.keys()],
        series,
      },
    ],
    advice: null,
  }
}

/** The verdict `better` means better than guessing: ABX says nothing of which version is to be preferred. */
export function scoreAbx(
  outcomes: readonly boolean[],
  [a, b]: readonly string[],
  rounds: number,
): TestResult {
  const [hits, trials] = [outcomes.filter(Boolean).length, outcomes.length]
  const p = binomialTail(hits, trials, 0.5)
  const adjustedP = Math.min(1, p * rounds)
  const isHeard = adjustedP <= LEVEL
  const score = percentEstimate(outcomes)
  const overChance = (percent: number | null): number | null => (percent === null ? null : percent - 50)
  const allowance = rounds > 1 ? `, allowing for ${rounds} rounds` : ''
  const tally = `${hits} of ${trials} correct`
  return {
    trials,
    headline:
      trials === 0
        ? 'No trial has been answered yet.'
        : isHeard
          ? `${b} was told from ${a}: ${tally}.`
          : `These trials do not show that ${b} can be told from ${a}: ${tally}.`,
    comparisons: [
      {
        condition: b,
        reference: a,
        difference: {
          value: overChance(score.value),
          low: overChance(score.low),
          high: overChance(score.high),
        },
        p,
        adjustedP,
        verdict: isHeard ? 'better' : 'undecided',
        sentence: `Guessing ${isHeard ? 'seldom scores' : 'could score'} this well (${describeP(adjustedP)}${allowance}).`,
      },
    ],
    tables: [
      {
        title: 'Score',
        columns: ['Pair', 'Trials', 'Correct', 'Score', 'Exact p'],
        rows: [
          [
            textCell(`${a} and ${b}`),
            textCell(trials),
            textCell(hits),
            estimateCell(score, PERCENT),
            textCell(formatP(p)),
          ],
        ],
      },
    ],
    plots: [
      {
        kind: 'intervals',
        title: 'Score',
        xLabel: 'Pair',
        yLabel: 'Correct answers (%)',
        yRange: [0, 100],
        categories: [`${a} and ${b}`],
        series: [{ name: 'Score', estimates: [score] }],
        chance: 50,
      },
    ],
    advice: null,
    notes: [
      'The range is an exact 95% confidence interval. p is the one-sided binomial probability that guessing scores at least this well, and 0.05 or less counts as heard.',
      'ABX shows whether a difference is audible, not which version is better. A low score does not show that there is none.',
    ],
  }
}
