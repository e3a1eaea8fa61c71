import { z } from 'zod'
import { ringSchema } from '../render/renderers/array/ring-schema'
import { PAPER_RING } from '../render/renderers/array/ring'

export const NOISE_RANGE_DBFS = { min: -100, max: -30 } as const

/** What the project keeps of the Lab's microphone array. */
export const arraySetupSchema = z.strictObject({
  ring: ringSchema,
  /** Of each simulated microphone. Null is no noise. */
  noiseDbfs: z.number().min(NOISE_RANGE_DBFS.min).max(NOISE_RANGE_DBFS.max).nullable(),
})

export const FIRST_ARRAY_SETUP: z.output<typeof arraySetupSchema> = { ring: PAPER_RING, noiseDbfs: null }
