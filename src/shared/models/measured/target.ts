import { coneOf, encodeTarget, FIT_BANDS, FIT_LATERALS_DEG, type FitTarget } from '../fit/data'
import { FLAT_DB } from '../fit/shaping-bands'
import { withHumanContrast } from '../fit/target'
import type { Conditioning } from './conditioning'

/** For the `fit` stage. `levelsDb` are those of the conditioning's directions. */
export function measuredTargetOf(
  conditioning: Conditioning,
  levelsDb: Float64Array,
  toneDb: readonly number[],
): FitTarget {
  const sphereDb = conditioning.estimate(levelsDb).map((db, at) => db + FLAT_DB[at % FIT_BANDS])
  return encodeTarget(withHumanContrast(FIT_LATERALS_DEG.map((_, cone) => coneOf(sphereDb, cone))), toneDb)
}
