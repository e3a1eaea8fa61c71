import { elevationLearner } from './elevation-learner'
import { priorLearner } from './fit/learning/prior-learner'
import type { LearnedModels, ModelKey } from './learned'
import type { Learner } from './learner'
import { measurePriorLearner } from './measured/learner'

export interface LearnerEntry {
  readonly key: ModelKey
  /** For sentences. */
  readonly title: string
  start(): Learner<NonNullable<LearnedModels[ModelKey]>>
}

/** Everything that `auricle learn` learns. */
export const LEARNERS: readonly LearnerEntry[] = [
  { key: 'elevation', title: 'elevation rules', start: elevationLearner },
  { key: 'fit', title: 'fit’s prior', start: priorLearner },
  { key: 'measure', title: 'measurement’s prior', start: measurePriorLearner },
]
