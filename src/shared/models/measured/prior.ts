/** The people from whom a few measured directions are extended over the sphere. */
import { z } from 'zod'
import type { Direction } from '../../hrtf/direction'
import { FIT_BANDS, SPECTRUM_LENGTH, SPHERE_LENGTH } from '../fit/data'
import { PACKED } from '../fit/packing'
import { sharesAt } from '../fit/shaping/goal'

export const GRID_POINTS = SPHERE_LENGTH / SPECTRUM_LENGTH
export const FINE_STEP_DB = 0.05
/** One digit then reaches ±15.5 dB from the mean, and rounding adds 0.14 dB RMS. */
export const SUBJECT_STEP_DB = 0.5

const packed = (digits: number): z.ZodString =>
  z
    .string()
    .regex(PACKED)
    .length(digits * SPHERE_LENGTH)

/** Tables are `[lateral][polar][ear][band]` on the fit's grid: directional band levels, where flat is 0 dB. */
export const measurePriorSchema = z.strictObject({
  mean: packed(2),
  /** Each less the mean. */
  subjects: z.array(packed(1)).min(1),
  /** The standard deviation over all their variants. */
  spread: packed(2),
  /** The subjects' mean `toneGapDb`. */
  toneDb: z.array(z.number().min(-100).max(100)).length(FIT_BANDS),
  /** `[lateral][polar]` */
  itdUs: z.array(z.number().min(-2000).max(2000)).length(GRID_POINTS),
})
export type MeasurePrior = z.output<typeof measurePriorSchema>

export function meanItdUs({ itdUs }: Pick<MeasurePrior, 'itdUs'>, direction: Direction): number {
  return sharesAt(direction).reduce((sum, [point, weight]) => sum + weight * itdUs[point], 0)
}
