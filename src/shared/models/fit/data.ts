/**
 * The plain data of a guided fit. Every level is a band level of a directional transfer function as the
 * listener model takes it, in dB: not divided by bandwidth, so a flat response rises about 0.47 dB a band.
 */
import { z } from 'zod'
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
  /** `[ear][band]` */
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

/** The levels that a fitted set should have over the whole sphere, packed into 25 kB of text. */
export const fitTargetSchema = z
  .string()
  .length(2 * SPHERE_LENGTH)
  .regex(PACKED)
export type FitTarget = z.output<typeof fitTargetSchema>

export function encodeTarget(sphereDb: Float64Array): FitTarget {
  return pack(sphereDb, TARGET_STEP_DB, 2)
}

/** `[lateral][polar][ear][band]` */
export function decodeTarget(target: FitTarget): Float64Array {
  return unpack(target, TARGET_STEP_DB, 2)
}

export function coneOf(sphereDb: Float64Array, cone: number): Float64Array {
  return sphereDb.subarray(cone * CONE_LENGTH, (cone + 1) * CONE_LENGTH)
}

export interface Consistency {
  /** Natural log of how much likelier the answers are from someone who listens than from guessing. */
  readonly evidence: number
  /** 0 for guessing, 100 for a typical attentive simulated listener or better. */
  readonly percent: number
  readonly verdict: 'too-few' | 'inconsistent' | 'consistent'
  /** One or two sentences for the listener. */
  readonly sentence: string
}

export interface FitResult {
  /** False if the answers were too inconsistent to use; `target` is then the no-trial set. */
  readonly accepted: boolean
  readonly consistency: Consistency
  readonly target: FitTarget
}
