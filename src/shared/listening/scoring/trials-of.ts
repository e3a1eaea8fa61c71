import { sum } from '../../dsp/averages'
import type { Response, Run } from '../run'
import type { Heard, Measure } from './comparisons'
import { ANGULAR_ERROR, CONFUSIONS, CORRECT, type DirectionTrial } from './directions'
import { type RatingTrial, ratingMeasure } from './ratings'
import { groupBy } from './statistics'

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

export function locatedIn(runs: readonly Run[]): Map<string, DirectionTrial[]> {
  return byCondition(runs, (response) =>
    response.kind === 'direction' ? { answer: response.direction } : null,
  )
}

export function ratedIn(runs: readonly Run[]): Map<string, RatingTrial[]> {
  return byCondition(runs, (response) => (response.kind === 'rating' ? { rating: response.rating } : null))
}

/** Whether each ABX answer was right. */
export function outcomesIn(runs: readonly Run[]): boolean[] {
  return runs
    .flatMap(({ answers }) => answers)
    .flatMap(({ trial, response }) =>
      response.kind === 'abx' ? [response.choice === 'AB'[trial.condition]] : [],
    )
}

/** The most times that one listener has been scored and has gone on. */
export function roundsOf(runs: readonly Run[]): number {
  const byListener = [...groupBy(runs, ({ listener }) => listener).values()]
  return Math.max(...byListener.map((own) => sum(own.map(({ laterSeeds }) => 1 + laterSeeds.length))))
}

/** Calls `use` with each condition's trials and the measures on which this test compares them. ABX has none. */
export function withMeasures<Result>(
  runs: readonly Run[],
  use: <Trial extends Heard>(
    conditions: ReadonlyMap<string, readonly Trial[]>,
    measures: readonly Measure<Trial>[],
  ) => Result,
): Result {
  const { answer, scoring } = runs[0].protocol
  if (answer.kind === 'abx') return use(new Map<string, Heard[]>(), [])
  if (answer.kind === 'rating')
    return use(ratedIn(runs), [ratingMeasure(answer, scoring === 'grades' ? 'grade' : 'rating')])
  if (scoring === 'loudspeakers') return use(locatedIn(runs), [CORRECT])
  const isErrorAlone = scoring === 'elevation' || scoring === 'azimuths'
  return use(locatedIn(runs), isErrorAlone ? [ANGULAR_ERROR] : [ANGULAR_ERROR, CONFUSIONS])
}
