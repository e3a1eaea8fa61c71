/**
 * The plain data of a guided fit. Every level is a band level of a directional transfer function as the
 * listener model takes it, in dB: not divided by bandwidth, so a flat response rises about 0.47 dB a band.
 */
import { z } from 'zod'
import { LOWEST_HEARING_LIMIT_HZ } from '../listener/bands'
import { pack, PACKED, unpack } from './packing'

export const FIT_BANDS = 28
/** One direction's levels: `[ear][band]`, left first. */
export const SPECTRUM_LENGTH = 2 * FIT_BANDS
/** Positive to the left. */
export const FIT_LATERALS_DEG: readonly number[] = [-80, -55, -30, -15, 0, 15, 30, 55, 80]
export const MEDIAN_CONE = 4
export const POLAR_STEP_DEG = 11.25
/** 0° is ahead, 90° above and 180° behind. */
export const FIT_POLARS_DEG: readonly number[] = Array.from(
  { length: 25 },
  (_, row) => -45 + row * POLAR_STEP_DEG,
)
/** One lateral angle's levels: `[polar][ear][band]`. */
export const CONE_LENGTH = FIT_POLARS_DEG.length * SPECTRUM_LENGTH
/** `[lateral][polar][ear][band]` */
export const SPHERE_LENGTH = FIT_LATERALS_DEG.length * CONE_LENGTH
export const MAX_FIT_TRIALS = 1000

/** A sound in the median plane. */
export const probeSchema = z.strictObject({
  /** Where the imagined listener whose spectrum this is would hear it. No answer is right or wrong. */
  polarDeg: z.number().min(-90).max(270),
  /** `[ear][band]`, as played. */
  levelsDb: z.array(z.number().min(-100).max(100)).length(SPECTRUM_LENGTH),
})
export type Probe = z.output<typeof probeSchema>

export const fitTrialSchema = z.strictObject({
  probe: probeSchema,
  /** The polar angle pointed at. */
  answerDeg: z.number().min(-90).max(270),
})
export type FitTrial = z.output<typeof fitTrialSchema>

const TARGET_STEP_DB = 0.05

/**
 * The levels that a listener should hear over the whole sphere, packed into 25 kB of text. After them comes the _tone_:
 * for each band, what diffuse-field headphones add, and what is therefore left out of the set. Version 1 had none.
 */
export const fitTargetSchema = z
  .string()
  .regex(PACKED)
  .refine(({ length }) => length === 2 * SPHERE_LENGTH || length === 2 * (SPHERE_LENGTH + FIT_BANDS), {
    error: 'is not a whole target',
  })
export type FitTarget = z.output<typeof fitTargetSchema>

export function encodeTarget(sphereDb: Float64Array, toneDb: ArrayLike<number> = []): FitTarget {
  return withTone(pack(sphereDb, TARGET_STEP_DB, 2), toneDb)
}

export function withTone(target: FitTarget, toneDb: ArrayLike<number>): FitTarget {
  return target.slice(0, 2 * SPHERE_LENGTH) + pack(toneDb, TARGET_STEP_DB, 2)
}

/** Without a tone, a target is flat in the mean of its decibels, and sounds about 6 dB too bright above 8 kHz. */
export function isBright(target: FitTarget): boolean {
  return target.length === 2 * SPHERE_LENGTH
}

/** `[lateral][polar][ear][band]`, as played. */
export function decodeTarget(target: FitTarget): Float64Array {
  const values = unpack(target, TARGET_STEP_DB, 2)
  const sphereDb = values.subarray(0, SPHERE_LENGTH)
  return isBright(target) ? sphereDb : sphereDb.map((db, at) => db - values[SPHERE_LENGTH + (at % FIT_BANDS)])
}

export function coneOf(sphereDb: Float64Array, cone: number): Float64Array {
  return sphereDb.subarray(cone * CONE_LENGTH, (cone + 1) * CONE_LENGTH)
}

export interface Consistency {
  /** How much better the answers suit their own probes than each other's, in standard deviations of a guesser's. */
  readonly evidence: number
  /** 0 for guessing, 100 for a typical attentive simulated listener or better. */
  readonly percent: number
  readonly verdict: 'too-few' | 'inconsistent' | 'consistent'
  /** One or two sentences for the listener. */
  readonly sentence: string
}

/** The top of a listener's hearing. */
export const HIGHEST_HZ_RANGE = [LOWEST_HEARING_LIMIT_HZ, 24_000] as const
export const highestHzSchema = z.number().min(HIGHEST_HZ_RANGE[0]).max(HIGHEST_HZ_RANGE[1])

/** Mirroring some answers, and favouring some places whatever is played. */
export const HABITS = [
  'front-as-back',
  'back-as-front',
  'horizon',
  'ahead',
  'behind',
  'above',
  'below',
] as const
export type Habit = (typeof HABITS)[number]

const percentSchema = z.number().min(0).max(100)

/** Estimates from the answers. None of them changes the sound. */
export const findingsSchema = z.strictObject({
  /** Only those that are likely. */
  habits: z.array(z.enum(HABITS)),
  /** The answers that follow band levels and not their slopes. */
  levelPercent: percentSchema,
  /** The percepts that are reported at their mirror image. */
  frontAsBackPercent: percentSchema,
  backAsFrontPercent: percentSchema,
  /** The RMS standard deviation of the median plane's band levels: among people, and given the answers. */
  uncertaintyDb: z.strictObject({ before: z.number().min(0), after: z.number().min(0) }),
})
export type Findings = z.output<typeof findingsSchema>

export const bandGainsSchema = z.array(z.number().min(-30).max(30)).length(FIT_BANDS)

export interface FitResult {
  /** False if the answers were too inconsistent to use; `target` is then the no-trial set. */
  readonly accepted: boolean
  readonly consistency: Consistency
  readonly target: FitTarget
  /** As the session was told it. */
  readonly highestHz?: number
  /** These two come only from answers that were accepted. The first is a gain for each band. */
  readonly headphoneCorrectionDb?: readonly number[]
  readonly findings?: Findings
}
