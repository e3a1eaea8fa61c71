import { z } from 'zod'

export const DIM_RANGE_DB = { min: -40, max: -3 } as const
export const DEFAULT_DIM_DB = -20
export const SHORTEST_LOOP_SECONDS = 0.1

/** The monitor section's part of the monitor's settings. A switch that is absent is off. */
export const sectionFields = {
  dim: z.boolean().optional(),
  dimDb: z.number().min(DIM_RANGE_DB.min).max(DIM_RANGE_DB.max).optional(),
  mono: z.boolean().optional(),
  limiter: z.boolean().optional(),
  loopRegion: z
    .strictObject({ startSeconds: z.number().nonnegative(), endSeconds: z.number().positive() })
    .refine(({ startSeconds, endSeconds }) => endSeconds > startSeconds, 'A loop must end after it starts')
    .optional(),
}

export const SNAPSHOT_SLOTS = ['a', 'b'] as const

/** The volume with the dim in it. */
export function heardVolumeDb(settings: { volumeDb: number; dim?: boolean; dimDb?: number }): number {
  return settings.volumeDb + (settings.dim ? (settings.dimDb ?? DEFAULT_DIM_DB) : 0)
}
