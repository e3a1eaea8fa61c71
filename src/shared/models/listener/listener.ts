/**
 * The sagittal-plane model of Baumgartner, Majdak and Laback (2014, JASA 136, 791–802). A listener remembers how
 * their own ears shape each direction, and tends to answer with the directions that resemble what they hear.
 */
import { RADIANS_PER_DEGREE } from '../../hrtf/direction'
import { audibleBands, BANDS } from './bands'
import type { PlaneLevels } from './dtf'
import { bracketOf } from './interaural'

export interface ListenerTraits {
  /** The difference in slope at which two directions are half alike. Lower is keener. */
  readonly sensitivityDb: number
  readonly selectivityPerDb: number
  /** How quickly the nearer ear takes over, away from the median plane. */
  readonly binauralWidthDeg: number
  /** Of pointing. */
  readonly scatterDeg: number
  /** The top of their hearing. */
  readonly highestHz: number
}

export const USUAL_TRAITS: ListenerTraits = {
  sensitivityDb: 0.7,
  selectivityPerDb: 6,
  binauralWidthDeg: 13,
  scatterDeg: 17,
  highestHz: Infinity,
}

export const ANSWERS = 72
const ANSWER_STEP_DEG = 360 / ANSWERS
export const ANSWER_ANGLES_DEG: readonly number[] = Array.from(
  { length: ANSWERS },
  (_, answer) => -90 + ANSWER_STEP_DEG * answer,
)
const SLOPES = BANDS - 1

/** How much the left ear counts. */
export function leftShareAt(lateralDeg: number, widthDeg = USUAL_TRAITS.binauralWidthDeg): number {
  return 1 / (1 + Math.exp(-lateralDeg / widthDeg))
}

/** The nearest of `ANSWER_ANGLES_DEG` to any angle. */
export function answerIndexOf(polarDeg: number): number {
  return ((Math.round((polarDeg + 90) / ANSWER_STEP_DEG) % ANSWERS) + ANSWERS) % ANSWERS
}

/** `[…][band]` becomes `[…][band − 1]`: each step up to the next band, and 0 for a step down. */
export function risingSlopesOf(levelsDb: ArrayLike<number>): Float64Array {
  const slopes = new Float64Array((levelsDb.length / BANDS) * SLOPES)
  for (let from = 0, to = 0; from < levelsDb.length; from++)
    for (let band = 0; band < SLOPES; band++, from++)
      slopes[to++] = Math.max(0, levelsDb[from + 1] - levelsDb[from])
  return slopes
}

/**
 * `[answer][angle]`: what the similarity at each remembered angle adds to each answer, before scaling to a sum
 * of 1. It joins interpolation onto the answers and the von Mises scatter of pointing.
 */
export function answerSpread(
  polarDeg: readonly number[],
  lateralDeg: number,
  scatterDeg: number,
): Float64Array {
  const angles = polarDeg.length
  const concentration = (Math.cos(lateralDeg * RADIANS_PER_DEGREE) / (scatterDeg * RADIANS_PER_DEGREE)) ** 2
  const scatter = ANSWER_ANGLES_DEG.map((_, steps) =>
    Math.exp(concentration * (Math.cos(steps * ANSWER_STEP_DEG * RADIANS_PER_DEGREE) - 1)),
  )
  const spread = new Float64Array(ANSWERS * angles)
  ANSWER_ANGLES_DEG.forEach((meantDeg, meant) => {
    if (meantDeg < polarDeg[0] || meantDeg > polarDeg[angles - 1]) return
    const { below, above, share } = bracketOf(polarDeg, meantDeg)
    for (let answer = 0; answer < ANSWERS; answer++) {
      const weight = scatter[Math.abs(answer - meant)]
      spread[answer * angles + below] += (1 - share) * weight
      spread[answer * angles + above] += share * weight
    }
  })
  return spread
}

/** Someone who has grown up with the DTFs of `template`, under some theory of hearing. */
export abstract class Listener {
  constructor(readonly template: PlaneLevels) {}

  /** The chance of each of `ANSWER_ANGLES_DEG`, for a sound whose band levels are `[ear][band]`. */
  abstract probabilities(profileDb: ArrayLike<number>): Float64Array

  /** One simulated answer, as a polar angle. */
  answer(profileDb: ArrayLike<number>, random: () => number): number {
    let left = random()
    const drawn = this.probabilities(profileDb).findIndex((chance) => (left -= chance) < 0)
    return ANSWER_ANGLES_DEG[drawn < 0 ? ANSWERS - 1 : drawn]
  }
}

export class ModelListener extends Listener {
  readonly traits: ListenerTraits
  private readonly slopes: Float64Array
  private readonly spread: Float64Array
  private readonly earShares: readonly number[]
  private readonly audibleSlopes: number

  constructor(template: PlaneLevels, traits: Partial<ListenerTraits> = {}) {
    super(template)
    this.traits = { ...USUAL_TRAITS, ...traits }
    this.slopes = risingSlopesOf(template.levelsDb)
    this.spread = answerSpread(template.polarDeg, template.lateralDeg, this.traits.scatterDeg)
    const leftShare = leftShareAt(template.lateralDeg, this.traits.binauralWidthDeg)
    this.earShares = [leftShare, 1 - leftShare]
    this.audibleSlopes = audibleBands(this.traits.highestHz) - 1
  }

  probabilities(profileDb: ArrayLike<number>): Float64Array {
    const { slopes, spread, earShares, audibleSlopes } = this
    const { sensitivityDb, selectivityPerDb } = this.traits
    const heard = risingSlopesOf(profileDb)
    const angles = this.template.polarDeg.length
    const similarity = new Float64Array(angles)
    for (let angle = 0; angle < angles; angle++) {
      for (let side = 0; side < 2; side++) {
        let sumDb = 0
        for (let band = side * SLOPES; band < side * SLOPES + audibleSlopes; band++)
          sumDb += Math.abs(heard[band] - slopes[2 * SLOPES * angle + band])
        similarity[angle] +=
          earShares[side] / (1 + Math.exp(selectivityPerDb * (sumDb / audibleSlopes - sensitivityDb)))
      }
    }
    const chances = new Float64Array(ANSWERS)
    let total = 0
    for (let answer = 0, at = 0; answer < ANSWERS; answer++) {
      let sum = 0
      for (let angle = 0; angle < angles; angle++) sum += spread[at++] * similarity[angle]
      chances[answer] = sum
      total += sum
    }
    if (total === 0) return chances.fill(1 / ANSWERS)
    for (let answer = 0; answer < ANSWERS; answer++) chances[answer] /= total
    return chances
  }
}
