import { type Direction, describeDirection, signedAzimuthDeg } from '../../hrtf/direction'
import { formatOdg } from '../../quality/readout'
import { onSide, type Side } from '../advice'
import { compareConditions, positionKey } from './comparisons'
import { ANGULAR_ERROR, CONFUSIONS, CORRECT, type DirectionTrial, errorOf, percentOf } from './directions'
import { GUESSING_LABEL, guessingAmong } from './guessing'
import type { IntervalPlot, TestResult } from './result'
import { DEGREES, PERCENT, estimateCell, textCell } from './words'
import { groupBy, meanEstimate } from './statistics'

type Conditions = ReadonlyMap<string, readonly DirectionTrial[]>

interface Part {
  readonly name: string
  readonly side?: Side
  of(trials: readonly DirectionTrial[]): DirectionTrial[]
}

const SIDES: readonly Part[] = [
  { name: 'Left', side: 'left', of: (trials) => onSide(trials, 'left') },
  { name: 'Right', side: 'right', of: (trials) => onSide(trials, 'right') },
]
/** Straight ahead and straight behind. */
const CENTRE: Part = {
  name: 'Centre',
  of: (trials) => trials.filter(({ target }) => signedAzimuthDeg(target.azimuthDeg) % 180 === 0),
}

export function scoreLoudspeakers(
  conditions: Conditions,
  gradesOdg: ReadonlyMap<string, number | null>,
  loudspeakers: readonly Direction[],
  rounds: number,
): TestResult {
  const findings = compareConditions(conditions, [CORRECT], rounds)
  const blocks = [...conditions]
  const parts = blocks.some(([, trials]) => CENTRE.of(trials).length > 0) ? [...SIDES, CENTRE] : SIDES
  const guessing = guessingAmong(loudspeakers)
  const measures = [
    [CORRECT, 'Correct answers', guessing.correctPercent],
    [CONFUSIONS, 'Front/back confusions', guessing.confusionsPercent],
  ] as const
  return {
    ...findings,
    trials: [...conditions.values()].flat().length,
    tables: [
      ...measures.map(([measure, title]) => ({
        title,
        columns: ['Condition', 'Trials', ...parts.map(({ name }) => name), 'All', 'PEAQ grade'],
        rows: blocks.map(([name, trials]) => [
          textCell(name),
          textCell(trials.length),
          ...[...parts.map((part) => part.of(trials)), trials].map((part) =>
            estimateCell(percentOf(part, measure), PERCENT),
          ),
          textCell(formatOdg(gradesOdg.get(name) ?? null)),
        ]),
      })),
      ...findings.tables,
    ],
    plots: measures.map(([measure, title, chance]) => ({
      kind: 'intervals',
      title,
      xLabel: 'Condition',
      yLabel: `${title} (%)`,
      yRange: [0, 100],
      categories: [...conditions.keys()],
      series: parts.map((part) => ({
        name: part.name,
        side: part.side,
        estimates: blocks.map(([, trials]) => percentOf(part.of(trials), measure)),
      })),
      chance,
      chanceLabel: GUESSING_LABEL,
    })),
    advice: null,
    notes: [
      ...findings.notes,
      'The dashed line is what a listener reaches who hears how far left or right a sound is, and guesses the rest.',
      'The PEAQ grade is the quality readout’s prediction, not the listener’s judgement.',
    ],
  }
}

/** Judged against target azimuth, with the right positive, as Zhang and others plot it. */
function judgedAzimuthPlot(
  conditions: Conditions,
  targets: readonly Direction[],
  categories: readonly string[],
): IntervalPlot {
  const perfect = targets.map(({ azimuthDeg }) => 0 - signedAzimuthDeg(azimuthDeg))
  const series = [...conditions].map(([name, trials]) => {
    const at = groupBy(trials, ({ target }) => positionKey(target))
    // Each answer counts the short way round from its target, so that 179° and −179° do not average to 0°.
    const estimates = targets.map((target, index) =>
      meanEstimate(
        (at.get(positionKey(target)) ?? []).map(
          ({ answer }) => perfect[index] - signedAzimuthDeg(answer.azimuthDeg - target.azimuthDeg),
        ),
        [perfect[index] - 180, perfect[index] + 180],
      ),
    )
    return { name, estimates }
  })
  const means = series.flatMap(({ estimates }) => estimates.map(({ value }) => value ?? 0))
  const reachDeg = 30 * (1 + Math.floor(Math.max(0, ...[...perfect, ...means].map(Math.abs)) / 30))
  return {
    kind: 'intervals',
    title: 'Judged against target azimuth',
    xLabel: 'Target',
    yLabel: 'Judged azimuth (°, right is positive)',
    yRange: [-reachDeg, reachDeg],
    categories,
    series,
    perfect,
  }
}

/** The error at each target, from low to high and then from left to right. */
export function scoreErrors(conditions: Conditions, axis: 'Height' | 'Azimuth', rounds: number): TestResult {
  const findings = compareConditions(conditions, [ANGULAR_ERROR], rounds)
  const all = [...conditions.values()].flat()
  const targets = [...groupBy(all, ({ target }) => positionKey(target)).values()]
    .map(([{ target }]) => target)
    .sort(
      (a, b) =>
        a.elevationDeg - b.elevationDeg || signedAzimuthDeg(b.azimuthDeg) - signedAzimuthDeg(a.azimuthDeg),
    )
  const labelOf = (target: Direction): string =>
    targets.every(({ azimuthDeg }) => azimuthDeg === 0)
      ? `${target.elevationDeg}°`.replace('-', '−')
      : describeDirection(target).replace(/, 0° up$/, '')
  const categories = targets.map(labelOf)
  const series = [...conditions].map(([name, trials]) => {
    const at = groupBy(trials, ({ target }) => positionKey(target))
    return { name, estimates: targets.map((target) => errorOf(at.get(positionKey(target)) ?? [])) }
  })
  const highest = Math.max(
    1,
    ...series.flatMap(({ estimates }) => estimates.map((e) => e.high ?? e.value ?? 0)),
  )
  const title = `Mean error for each ${axis.toLowerCase()}`
  return {
    ...findings,
    trials: all.length,
    tables: [
      {
        title,
        columns: [axis, ...conditions.keys()],
        rows: [
          ...categories.map((label, index) => [
            textCell(label),
            ...series.map(({ estimates }) => estimateCell(estimates[index], DEGREES)),
          ]),
          [
            textCell('All'),
            ...[...conditions.values()].map((trials) => estimateCell(errorOf(trials), DEGREES)),
          ],
        ],
        note: 'Error is the angle from target to answer. Errors that never vary have no interval.',
      },
      ...findings.tables,
    ],
    plots: [
      ...(axis === 'Azimuth' ? [judgedAzimuthPlot(conditions, targets, categories)] : []),
      {
        kind: 'intervals',
        title,
        xLabel: axis,
        yLabel: 'Mean error (°)',
        yRange: [0, 20 * Math.ceil(highest / 20)],
        categories,
        series,
      },
    ],
    advice: null,
  }
}
