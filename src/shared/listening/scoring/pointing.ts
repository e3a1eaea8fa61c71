import { compareConditions } from './comparisons'
import {
  ANGULAR_ERROR,
  CONFUSIONS,
  type DirectionTrial,
  type TriplePole,
  dispersionOf,
  errorOf,
  hemisphereOf,
  percentOf,
  triplePole,
} from './directions'
import { GUESSING_LABEL } from './guessing'
import type { Estimate, ResultPlot, ResultTable, TestResult } from './result'
import { DEGREES, PERCENT, PLAIN, type Unit, estimateCell, textCell } from './words'
import { correlationEstimate } from './statistics'

type Trials = readonly DirectionTrial[]

function correlationOf(trials: Trials, angle: keyof TriplePole): Estimate {
  return correlationEstimate(
    trials.map(({ target }) => triplePole(target)[angle]),
    trials.map(({ answer }) => triplePole(answer)[angle]),
  )
}

/** Each way is a share of the targets in its own hemisphere. */
function confusionsFrom(trials: Trials, hemisphere: number): Estimate {
  return percentOf(
    trials.filter(({ target }) => hemisphereOf(target) === hemisphere),
    CONFUSIONS,
  )
}

const FIGURES = {
  frontBackPercent: ['Confusions', PERCENT, (trials) => percentOf(trials, CONFUSIONS)],
  frontToBackPercent: ['Front to back', PERCENT, (trials) => confusionsFrom(trials, 1)],
  backToFrontPercent: ['Back to front', PERCENT, (trials) => confusionsFrom(trials, -1)],
  meanErrorDeg: ['Mean error', DEGREES, errorOf],
  dispersionDeg: ['Dispersion', DEGREES, dispersionOf],
  leftRightCorrelation: ['Left-right', PLAIN, (trials) => correlationOf(trials, 'leftRightDeg')],
  frontBackCorrelation: ['Front-back', PLAIN, (trials) => correlationOf(trials, 'frontBackDeg')],
  upDownCorrelation: ['Up-down', PLAIN, (trials) => correlationOf(trials, 'upDownDeg')],
} satisfies Record<string, [string, Unit, (trials: Trials) => Estimate]>

type FigureName = keyof typeof FIGURES
export type PointingFigures = Record<FigureName, Estimate>

export function pointingFigures(trials: Trials): PointingFigures {
  return Object.fromEntries(
    Object.entries(FIGURES).map(([name, [, , figureOf]]) => [name, figureOf(trials)]),
  ) as PointingFigures
}

const ANGLES = [
  ['leftRightDeg', 'Left-right angle', 'left'],
  ['frontBackDeg', 'Front-back angle', 'front'],
  ['upDownDeg', 'Up-down angle', 'up'],
] as const

export function scorePointing(conditions: ReadonlyMap<string, Trials>, rounds = 1): TestResult {
  const scored = [...conditions].map(([name, trials]) => ({ name, trials, figures: pointingFigures(trials) }))
  const tableOf = (title: string, names: FigureName[], note: string): ResultTable => ({
    title,
    columns: ['Condition', 'Trials', ...names.map((name) => FIGURES[name][0])],
    rows: scored.map(({ name, trials, figures }) => [
      textCell(name),
      textCell(trials.length),
      ...names.map((figure) => estimateCell(figures[figure], FIGURES[figure][1])),
    ]),
    note,
  })
  const scatters = ANGLES.map(([angle, title, positive]): ResultPlot => ({
    kind: 'scatter',
    title,
    xLabel: `Target (°, ${positive} is positive)`,
    yLabel: 'Answer (°)',
    range: [-90, 90],
    series: scored.map(({ name, trials }) => ({
      name,
      x: trials.map(({ target }) => triplePole(target)[angle]),
      y: trials.map(({ answer }) => triplePole(answer)[angle]),
    })),
  }))
  const findings = compareConditions(conditions, [ANGULAR_ERROR, CONFUSIONS], rounds)
  return {
    ...findings,
    trials: [...conditions.values()].flat().length,
    tables: [
      tableOf(
        'Front/back confusions',
        ['frontBackPercent', 'frontToBackPercent', 'backToFrontPercent'],
        'Targets on the plane between front and back are left out. Each way is a share of the targets in its own half.',
      ),
      tableOf(
        'Error and dispersion',
        ['meanErrorDeg', 'dispersionDeg'],
        'Error is the angle from target to answer, confusions included. Dispersion is the mean angle from the answers at a repeated position to their centroid, so it needs two repeats or more.',
      ),
      tableOf(
        'Correlation of answers with targets',
        ['leftRightCorrelation', 'frontBackCorrelation', 'upDownCorrelation'],
        'In triple-pole angles. There is no figure where the targets or the answers never vary.',
      ),
      ...findings.tables,
    ],
    plots: [
      {
        kind: 'intervals',
        title: 'Front/back confusions',
        xLabel: 'Condition',
        yLabel: 'Confusions (%)',
        yRange: [0, 100],
        categories: scored.map(({ name }) => name),
        series: [{ name: 'Both ways', estimates: scored.map(({ figures }) => figures.frontBackPercent) }],
        chance: 50,
        chanceLabel: GUESSING_LABEL,
      },
      ...scatters,
    ],
    advice: null,
  }
}
