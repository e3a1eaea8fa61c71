import { Refusal } from '../../refusal'
import type { StageType } from '../../stages/stack/stage-list'
import { adviseCueGains } from '../advice'
import { nextStepAfter } from '../next-step'
import { playedChecksum, poolWarnings, underOneName } from '../pooling'
import type { Protocol } from '../protocol'
import type { Run } from '../run'
import { scoreErrors, scoreLoudspeakers } from './choices'
import type { Pair } from './comparisons'
import { eightConditionsTables } from './eight-conditions'
import { listenerTables } from './listeners'
import { scorePointing } from './pointing'
import { scoreAbx, scoreRatings } from './ratings'
import type { NextStep, RunsResult, TestResult } from './result'
import { locatedIn, outcomesIn, ratedIn, roundsOf } from './trials-of'

export const DEFAULT_BUDGET_ODG = -1

/** Each condition's lowest grade over the runs. */
function gradesOf(runs: readonly Run[]): Map<string, number> {
  const grades = new Map<string, number>()
  for (const { protocol, gradesOdg } of runs)
    protocol.conditions.forEach(({ name }, index) => {
      const odg = gradesOdg[index] ?? null
      if (odg !== null) grades.set(name, Math.min(odg, grades.get(name) ?? odg))
    })
  return grades
}

/** Koo and Cha claim that their contrast beats the five-band equaliser. */
function claimOf({ conditions }: Protocol): Pair | undefined {
  const [contrast, bands] = (['contrast', 'bands'] satisfies StageType[]).map((type) =>
    conditions.find(({ stages }) => stages.length === 1 && stages[0].type === type),
  )
  return contrast && bands && [contrast.name, bands.name]
}

function scoreByKind(runs: readonly Run[], budgetOdg: number, rounds: number): TestResult {
  const { protocol } = runs[0]
  const { answer, scoring, conditions, positions } = protocol
  if (answer.kind === 'abx')
    return scoreAbx(
      outcomesIn(runs),
      conditions.map(({ name }) => name),
      rounds,
    )
  if (answer.kind === 'rating') {
    const claim = answer.afterReference ? claimOf(protocol) : undefined
    const result = scoreRatings(
      ratedIn(runs),
      answer,
      scoring === 'grades' ? 'grade' : 'rating',
      rounds,
      claim,
    )
    const note = `Each sound was graded against ${conditions[0].name}, heard just before it. The grades of ${conditions[0].name} against itself show the listener’s bias.`
    return answer.afterReference ? { ...result, notes: [...result.notes, note] } : result
  }
  const located = locatedIn(runs)
  if (scoring === 'elevation') return scoreErrors(located, 'Height', rounds)
  if (scoring === 'azimuths') return scoreErrors(located, 'Azimuth', rounds)
  if (scoring !== 'loudspeakers') {
    const result = scorePointing(located, rounds)
    return { ...result, tables: [...result.tables, ...eightConditionsTables(conditions, located)] }
  }
  const grades = gradesOf(runs)
  const settings = conditions.flatMap(({ name, cueGainDb }) =>
    cueGainDb === undefined
      ? []
      : [{ gainDb: cueGainDb, odg: grades.get(name) ?? null, trials: located.get(name) ?? [] }],
  )
  return {
    ...scoreLoudspeakers(located, grades, positions, rounds),
    advice: settings.length > 1 ? adviseCueGains(settings, budgetOdg, rounds) : null,
  }
}

/** A mixture says nothing of any one stack, so where the runs did not play alike, the newest decides. */
function nextStepOf(runs: readonly Run[], { comparisons }: TestResult): NextStep {
  const plays = runs.map((run) => run.protocol.conditions.map((each) => playedChecksum(run, each)).join())
  if (new Set(plays).size === 1) return nextStepAfter(runs, locatedIn(runs), comparisons)
  const newest = runs.slice(-1)
  const step = nextStepOf(newest, scoreByKind(newest, DEFAULT_BUDGET_ODG, roundsOf(newest)))
  return { ...step, sentence: `The runs differ, so this goes by the newest alone. ${step.sentence}` }
}

/** Pools runs of one test. Conditions are matched by name, and the first is the reference. */
export function scoreRuns(given: readonly Run[], budgetOdg = DEFAULT_BUDGET_ODG): RunsResult {
  if (new Set(given.map(({ protocol }) => `${protocol.scoring} ${protocol.answer.kind}`)).size !== 1)
    throw new Refusal('Choose one or more runs of the same test to score together.')
  const runs = underOneName(given)
  const rounds = roundsOf(runs)
  const result = scoreByKind(runs, budgetOdg, rounds)
  const note = `The trials came in ${rounds} rounds. Each is another chance of a false finding, so the p that decides is multiplied by ${rounds}.`
  const isFrontOrBack = runs[0].protocol.scoring === 'loudspeakers' && !result.advice
  return {
    ...result,
    notes: rounds === 1 ? result.notes : [...result.notes, note],
    warnings: poolWarnings(runs),
    listeners: listenerTables(runs),
    nextStep: isFrontOrBack ? nextStepOf(runs, result) : null,
  }
}

export function scoreRun(run: Run, budgetOdg = DEFAULT_BUDGET_ODG): RunsResult {
  return scoreRuns([run], budgetOdg)
}
