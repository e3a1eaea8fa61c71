import { z } from 'zod'

export const BOUNCE_TARGET_RANGE_DB = { min: -60, max: 0 } as const

/** All that the bounce dialog decides. The volume, the dim and the limiter are never in a bounce. */
export const bounceChoiceSchema = z.strictObject({
  set: z.enum(['personal', 'original', 'downmix']),
  /** `matched` is as heard. Only a programme through loudspeakers can be `plain`. */
  level: z.enum(['matched', 'plain']),
  headphoneEq: z.boolean(),
  room: z.boolean(),
  /** And mute. */
  solo: z.boolean(),
  mono: z.boolean(),
  /** Only the loop region, and the tail of its sound. */
  region: z.boolean(),
  bits: z.literal([16, 24, 32]),
  /** One gain brings the integrated loudness to `db` LUFS, or the true peak to `db` dBTP. */
  target: z.strictObject({
    by: z.enum(['none', 'loudness', 'peak']),
    db: z.number().min(BOUNCE_TARGET_RANGE_DB.min).max(BOUNCE_TARGET_RANGE_DB.max),
  }),
})

export type BounceChoice = z.infer<typeof bounceChoiceSchema>
