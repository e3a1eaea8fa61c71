import { toneOf } from './bundled-prior'
import { contrastsOf } from './contrast'
import {
  CONE_LENGTH,
  encodeTarget,
  FIT_BANDS,
  FIT_LATERALS_DEG,
  type FitTarget,
  MEDIAN_CONE,
  SPECTRUM_LENGTH,
  SPHERE_LENGTH,
} from './data'
import { conePrior, type FitPrior, listenerOf, meanAroundCone } from './prior'

/** The means of the CIPIC humans. More would flatter the listener model, and colour the sound. */
const LEVEL_CONTRAST_DB = 3.2
const SLOPE_CONTRAST_DB = 2.2
const MOST_SHARPENING = 10
/** A prior with next to no elevation cues must not have its noise raised to human contrast. */
const MOST_GAIN = 2

/** What changes round the cone, with `sharpening` times its fine detail added. */
function variationOf(coneDb: Float64Array, sharpening: number): Float64Array {
  const meanDb = meanAroundCone(coneDb)
  return coneDb
    .map((db, at) => db - meanDb[at % SPECTRUM_LENGTH])
    .map((db, at, all) => {
      const band = at % FIT_BANDS
      const [below, above] = [all[band > 0 ? at - 1 : at], all[band < FIT_BANDS - 1 ? at + 1 : at]]
      return db + (sharpening * (2 * db - below - above)) / 4
    })
}

export type Refine = (cone: number, coneDb: Float64Array) => Float64Array

/**
 * Joins the cones into a sphere. An estimate is flatter than any real ear, so what changes round each cone is brought to
 * human contrast. A cone's mean, and so its level difference, stays.
 */
export function withHumanContrast(
  cones: readonly Float64Array[],
  refine: Refine = (_, coneDb) => coneDb,
): Float64Array {
  let [sharpening, tooMuch] = [0, MOST_SHARPENING]
  for (let halving = 0; halving < 14; halving++) {
    const middle = (sharpening + tooMuch) / 2
    const { levelDb, slopeDb } = contrastsOf(variationOf(cones[MEDIAN_CONE], middle))
    if (slopeDb / SLOPE_CONTRAST_DB < levelDb / LEVEL_CONTRAST_DB) sharpening = middle
    else tooMuch = middle
  }
  const { levelDb, slopeDb } = contrastsOf(variationOf(cones[MEDIAN_CONE], sharpening))
  const gain = Math.min(MOST_GAIN, LEVEL_CONTRAST_DB / levelDb, SLOPE_CONTRAST_DB / slopeDb)
  const sphereDb = new Float64Array(SPHERE_LENGTH)
  for (const [cone, coneDb] of cones.entries()) {
    const meanDb = meanAroundCone(coneDb)
    const restored = variationOf(coneDb, sharpening).map((db, at) => meanDb[at % SPECTRUM_LENGTH] + gain * db)
    sphereDb.set(refine(cone, restored), cone * CONE_LENGTH)
  }
  return sphereDb
}

/** The listener with these weights, over the whole sphere. */
export function targetOf(prior: FitPrior, weights: ArrayLike<number>, refine?: Refine): FitTarget {
  const used = { ...prior, components: prior.components.slice(0, weights.length) }
  const cones = FIT_LATERALS_DEG.map((_, cone) => listenerOf(conePrior(used, cone), weights))
  return encodeTarget(withHumanContrast(cones, refine), toneOf(prior))
}
