import { z } from 'zod'
import { LIMITS } from '../limits'

export const BOUNCE_TARGET_RANGE_DB = { min: -60, max: 0 } as const

/** All that the bounce dialog decides. The volume, the dim and the limiter are never in a bounce. */
export const bounceChoiceSchema = z.strictObject({
  set: z.enum(['personal', 'original', 'downmix']),
  /** `matched` is as heard. `plain` is the set's own level, as the commands write it. */
  level: z.enum(['matched', 'plain']),
  headphoneEq: z.boolean(),
  room: z.boolean(),
  /** And mute. */
  solo: z.boolean(),
  mono: z.boolean(),
  /** Only the loop region, and the tail of its sound. */
  region: z.boolean(),
  /** Also write a scene's encoded channels and their filters, or a simulated ring's recording. */
  companions: z.boolean().default(false),
  bits: z.literal([16, 24, 32]),
  /** One gain brings the integrated loudness to `db` LUFS, or the true peak to `db` dBTP. */
  target: z.strictObject({
    by: z.enum(['none', 'loudness', 'peak']),
    db: z.number().min(BOUNCE_TARGET_RANGE_DB.min).max(BOUNCE_TARGET_RANGE_DB.max),
  }),
})

export type BounceChoice = z.infer<typeof bounceChoiceSchema>

/** Why a scene's encoded channels cannot be written, given their count for each ear. Null is direct convolution. */
export function encodingProblem(channels: number | null): string | null {
  if (channels === null) return 'Direct convolution has no encoded channels. To write them, hear Format.'
  return 2 * channels > LIMITS.audioChannels
    ? `A file holds ${LIMITS.audioChannels / 2} encoded channels for each ear, and the format has ${channels}.`
    : null
}
