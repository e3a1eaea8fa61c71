import { z } from 'zod'
import { elevationLearner } from './elevation-learner'
import { elevationTableSchema } from './elevation-table'
import { fitPriorSchema } from './fit/prior'
import { priorLearner } from './fit/prior-learner'
import type { Learner } from './learner'

export const LEARNED_FORMAT = 'auricle-learned'
export const LEARNED_VERSION = 1

/** One key for each model. A model that could use no subject is absent. */
export const learnedModelsSchema = z.object({
  elevation: elevationTableSchema.optional(),
  fit: fitPriorSchema.optional(),
})

export type LearnedModels = z.output<typeof learnedModelsSchema>
export type ModelKey = keyof LearnedModels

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
]
