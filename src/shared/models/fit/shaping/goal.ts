import { type Direction, lateralDegOf, RADIANS_PER_DEGREE, toVector } from '../../../hrtf/direction'
import { FIT_LATERALS_DEG, FIT_POLARS_DEG, POLAR_STEP_DEG, SPECTRUM_LENGTH } from '../data'

type Share = readonly [index: number, weight: number]

const ROWS = FIT_POLARS_DEG.length
const OUTER_DEG = FIT_LATERALS_DEG[FIT_LATERALS_DEG.length - 1]

function conesAt(lateralDeg: number): Share[] {
  const held = Math.max(-OUTER_DEG, Math.min(OUTER_DEG, lateralDeg))
  const above = Math.max(
    1,
    FIT_LATERALS_DEG.findIndex((deg) => deg >= held),
  )
  const share = (held - FIT_LATERALS_DEG[above - 1]) / (FIT_LATERALS_DEG[above] - FIT_LATERALS_DEG[above - 1])
  return [
    [above - 1, 1 - share],
    [above, share],
  ]
}

/** The table leaves out the floor, where its last row blends into its first. */
function rowsAt(direction: Direction): Share[] {
  const [x, , z] = toVector(direction)
  const place = ((Math.atan2(z, x) / RADIANS_PER_DEGREE - FIT_POLARS_DEG[0] + 360) % 360) / POLAR_STEP_DEG
  const below = Math.min(ROWS - 1, Math.floor(place))
  const share = (place - below) / (below === ROWS - 1 ? 360 / POLAR_STEP_DEG - below : 1)
  return [
    [below, 1 - share],
    [(below + 1) % ROWS, share],
  ]
}

/** The points of the grid, `[lateral][polar]`, that make up a direction. They are continuous over the whole sphere. */
export function sharesAt(direction: Direction): Share[] {
  const lateralDeg = lateralDegOf(direction)
  // All polar angles meet on the axis through the ears, so the outer cone turns into its mean there.
  const axial = Math.max(0, (Math.abs(lateralDeg) - OUTER_DEG) / (90 - OUTER_DEG))
  const rows = rowsAt(direction).map(([row, weight]): Share => [row, weight * (1 - axial)])
  if (axial > 0) for (let row = 0; row < ROWS; row++) rows.push([row, axial / ROWS])
  return conesAt(lateralDeg).flatMap(([cone, coneWeight]) =>
    rows.map(([row, rowWeight]): Share => [cone * ROWS + row, coneWeight * rowWeight]),
  )
}

/** A decoded target's `[ear][band]` levels at any direction. */
export function goalAt(sphereDb: Float64Array, direction: Direction): Float64Array {
  const levelsDb = new Float64Array(SPECTRUM_LENGTH)
  for (const [point, weight] of sharesAt(direction))
    for (let at = 0; at < SPECTRUM_LENGTH; at++)
      levelsDb[at] += weight * sphereDb[point * SPECTRUM_LENGTH + at]
  return levelsDb
}
