import { angleBetweenDeg, RADIANS_PER_DEGREE, signedAzimuthDeg, toVector } from './direction'
import { cachedByGrid, nearestIndex } from './grid'
import type { Position } from './hrtf-set'
import { PointSearch } from './point-search'

/** Twice the grid's tolerance, since both directions may have been rounded. */
const SAME_COSINE = Math.cos(0.02 * RADIANS_PER_DEGREE)
/** Farther from every measurement than this, an interpolated response is no longer worth copying. */
const WIDEST_GAP_DEG = 30

const searchOf = cachedByGrid((positions) => new PointSearch(Float64Array.from(positions.flatMap(toVector))))

/** The same place on the other side of the median plane. */
export function reflected(position: Position): Position {
  return { ...position, azimuthDeg: -position.azimuthDeg }
}

/** The measurement in this direction. Of several, the nearest in distance, then in its stated azimuth. */
export function indexAt(positions: readonly Position[], wanted: Position): number | undefined {
  let best: number | undefined
  let leastMisfit = Infinity
  for (const index of searchOf(positions).reaching(toVector(wanted), SAME_COSINE)) {
    const { radiusM, azimuthDeg } = positions[index]
    const misfit =
      1000 * Math.round(100 * Math.abs(radiusM - wanted.radiusM)) +
      Math.abs(signedAzimuthDeg(azimuthDeg - wanted.azimuthDeg))
    if (misfit < leastMisfit) [best, leastMisfit] = [index, misfit]
  }
  return best
}

/** Whether measurements lie near enough to a position's reflection, and on its side, to interpolate it. */
export function hasReflection(positions: readonly Position[], position: Position): boolean {
  const wanted = reflected(position)
  const nearest = positions[nearestIndex(positions, wanted)]
  const side = Math.sign(toVector(wanted)[1])
  const gapDeg = angleBetweenDeg(nearest, wanted)
  const isAcross = side * toVector(nearest)[1] > 1e-6
  return gapDeg <= (isAcross ? WIDEST_GAP_DEG : WIDEST_GAP_DEG / 3)
}
