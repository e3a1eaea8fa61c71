import { sum } from '../../dsp/averages'
import { Refusal } from '../../refusal'
import { adviseCueGains } from '../advice'
import type { Response, Run } from '../run'
import { scoreErrors, scoreLoudspeakers } from './choices'
import type { Heard } from './comparisons'
import { scorePointing } from './pointing'
import { scoreAbx, scoreRatings } from './ratings'
import type { TestResult } from './result'
import { groupBy } from './statistics'

export const DEFAULT_BUDGET_ODG = -1

/** The trials of each condition that has any, in the protocols' order. Null from `answerOf` leaves a trial out. */
function byCondition<Answered>(
  runs: readonly Run[],
  answerOf: (response: Response) => Answered | null,
): Map<string, (Heard & Answered)[]> {
  const trials = runs.flatMap(({ protocol, listener, answers }) =>
    answers.flatMap(({ trial, response }) => {
      const answered = answerOf(response)
      if (answered === null) return []
      const condition = protocol.conditions[trial.condition].name
      const stimulus = protocol.stimuli[trial.stimulus].name
      return [{ condition, listener, stimulus, target: trial.target, ...answered }]
    }),
  )
  const groups = groupBy(trials, ({ condition }) => condition)
  return new Map(
    runs
      .flatMap(({ protocol }) => protocol.conditions)
      .flatMap(({ name }) => {
        const group = groups.get(name)
        return group ? [[name, group] as const] : []
      }),
  )
}

/** The most times that one listener has been scored and has gone on. */
function roundsOf(runs: readonly Run[]): number {
  const byListener = [...groupBy(runs, ({ listener }) => listener).values()]
  return Math.max(...byListener.map((own) => sum(own.map(({ laterSeeds }) => 1 + laterSeeds.length))))
}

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

function scoreByKind(runs: readonly Run[], budgetOdg: number, rounds: number): TestResult {
  const { answer, scoring, conditions, positions } = runs[0].protocol
  if (answer.kind === 'abx') {
    const outcomes = runs
      .flatMap(({ answers }) => answers)
      .flatMap(({ trial, response }) =>
        response.kind === 'abx' ? [response.choice === 'AB'[trial.condition]] : [],
      )
    return scoreAbx(
      outcomes,
      conditions.map(({ name }) => name),
      rounds,
    )
  }
  if (answer.kind === 'rating') {
    const rated = byCondition(runs, (response) =>
      response.kind === 'rating' ? { rating: response.rating } : null,
    )
    return scoreRatings(rated, answer, scoring === 'grades' ? 'grade' : 'rating', rounds)
  }
  const located = byCondition(runs, (response) =>
    response.kind === 'direction' ? { answer: response.direction } : null,
  )
  if (scoring === 'elevation') return scoreErrors(located, 'Height', rounds)
  if (scoring === 'azimuths') return scoreErrors(located, 'Azimuth', rounds)
  if (scoring !== 'loudspeakers') return scorePointing(located, rounds)
  const grades = gradesOf(runs)
  const settings = conditions.flatMap(({ name, cueGainDb }) =>
    cueGainDb === undefined
      ? []
      : [{ gainDb: cueGainDb, odg: grades.get(name) ?? null, trials: located.get(name) ?? [] }],
  )
  return {
    ...scoreLoudspeakers(located, grades, positions.length, rounds),
    advice: settings.length > 1 ? adviseCueGains(settings, budgetOdg, rounds) : null,
  }
}

/** Pools runs of one test. Conditions are matched by name, and the first is the reference. */
export function scoreRuns(runs: readonly Run[], budgetOdg = DEFAULT_BUDGET_ODG): TestResult {
  if (new Set(runs.map(({ protocol }) => `${protocol.scoring} ${protocol.answer.kind}`)).size !== 1)
    throw new Refusal('Choose one or more runs of the same test to score together.')
  const rounds = roundsOf(runs)
  const result = scoreByKind(runs, budgetOdg, rounds)
  if (rounds === 1) return result
  const note = `The trials came in ${rounds} rounds. Each is another chance of a false finding, so the p that decides is multiplied by ${rounds}.`
  return { ...result, notes: [...result.notes, note] }
}

export function scoreRun(run: Run, budgetOdg = DEFAULT_BUDGET_ODG): TestResult {
  return scoreRuns([run], budgetOdg)
}
