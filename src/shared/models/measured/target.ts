import { gaussian, seededRandom } from '../../dsp/random'
import { angleBetweenDeg } from '../../hrtf/direction'
import {
  CONE_LENGTH,
  coneOf,
  encodeTarget,
  FIT_BANDS,
  FIT_LATERALS_DEG,
  type FitTarget,
  SPECTRUM_LENGTH,
} from '../fit/data'
import type { Hypothesis } from '../fit/perception'
import { judgeOf, refinerFor } from '../fit/refine'
import { FLAT_DB } from '../fit/shaping/bands'
import { withHumanContrast } from '../fit/target'
import { TRAIT_WEIGHTS, traitsOf } from '../fit/traits'
import { type Conditioning, GRID } from './conditioning'

const LISTENERS = 48
/** The share of people's differences that is left at a measured direction, and far from any. */
const DOUBT = { near: 0.4, far: 0.8, reachDeg: 25 }

/**
 * People whom the takes cannot tell from the estimate. Each departs from it as one of the prior's subjects does from
 * their mean, and less so near a measured direction. Exact draws would each cost as much as the estimate.
 */
function plausibleListeners(
  conditioning: Conditioning,
  sphereDb: Float64Array,
): (cone: number) => Hypothesis[] {
  const { subjects, meanSphereDb, directions } = conditioning
  const random = seededRandom(1)
  const judges = Array.from({ length: LISTENERS }, () =>
    judgeOf(traitsOf(new Float64Array(TRAIT_WEIGHTS).map(() => gaussian(random)))),
  )
  const doubts = GRID.map((point) => {
    const nearestDeg = Math.min(...directions.map((direction) => angleBetweenDeg(point, direction)))
    return DOUBT.far + (DOUBT.near - DOUBT.far) * Math.exp(-nearestDeg / DOUBT.reachDeg)
  })
  return (cone) =>
    judges.map((traits, turn) => {
      // In opposite pairs, so that their mean is the estimate.
      const subjectDb = subjects[Math.floor((((turn >> 1) * 0.618) % 1) * subjects.length)]
      const [coneDb, sign] = [coneOf(sphereDb, cone).slice(), turn % 2 === 0 ? 1 : -1]
      for (let to = 0, at = cone * CONE_LENGTH; to < CONE_LENGTH; to++, at++)
        coneDb[to] += sign * doubts[Math.floor(at / SPECTRUM_LENGTH)] * (subjectDb[at] - meanSphereDb[at])
      return { coneDb, traits }
    })
}

/** For the `fit` stage, with a guided fit's contrast and refinement. `levelsDb` are those of the conditioning's directions. */
export function measuredTargetOf(
  conditioning: Conditioning,
  levelsDb: Float64Array,
  toneDb: readonly number[],
): FitTarget {
  const sphereDb = conditioning.estimate(levelsDb).map((db, at) => db + FLAT_DB[at % FIT_BANDS])
  const cones = FIT_LATERALS_DEG.map((_, cone) => coneOf(sphereDb, cone))
  return encodeTarget(
    withHumanContrast(cones, refinerFor(plausibleListeners(conditioning, sphereDb))),
    toneDb,
  )
}
