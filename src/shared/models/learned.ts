import { z } from 'zod'
import { elevationTableSchema } from './elevation-table'
import { fitPriorSchema } from './fit/prior'
import { measurePriorSchema } from './measured/prior'

export const LEARNED_FORMAT = 'auricle-learned'
export const LEARNED_VERSION = 1

/** One key for each model. A model that could use no subject is absent. */
export const learnedModelsSchema = z.object({
  elevation: elevationTableSchema.optional(),
  fit: fitPriorSchema.optional(),
  measure: measurePriorSchema.optional(),
})

export type LearnedModels = z.output<typeof learnedModelsSchema>
export type ModelKey = keyof LearnedModels
