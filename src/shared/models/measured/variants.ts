/**
 * Each subject also stands for 29 others: mirrored, tilted, and with larger or smaller ears (Middlebrooks, 1999).
 * All three changes are linear, so sums over the variants are taken without ever making them all.
 */
import { FIT_BANDS, FIT_LATERALS_DEG, FIT_POLARS_DEG, POLAR_STEP_DEG, SPECTRUM_LENGTH } from '../fit/data'
import { BAND_CENTRES_HZ, toErbNumber } from '../listener/bands'

const [CONES, ROWS] = [FIT_LATERALS_DEG.length, FIT_POLARS_DEG.length]
/** A spline's weights are under 0.2% this many bands away. */
export const SCALING_REACH = 4

export interface Pose {
  readonly mirrored: boolean
  readonly tiltDeg: number
}

export const POSES: readonly Pose[] = [false, true].flatMap((mirrored) =>
  [-8, 0, 8].map((tiltDeg) => ({ mirrored, tiltDeg })),
)

/** A point of the grid, `[lateral][polar]`, and its weight. */
export type Share = readonly [point: number, weight: number]

/** The subject's own points that make up these points of the posed subject. */
export function posedShares(shares: readonly Share[], { mirrored, tiltDeg }: Pose): Share[] {
  return shares.flatMap(([point, weight]): Share[] => {
    const cone = Math.floor(point / ROWS)
    const place = Math.max(0, Math.min(ROWS - 1, (point % ROWS) + tiltDeg / POLAR_STEP_DEG))
    const below = Math.min(ROWS - 2, Math.floor(place))
    const first = (mirrored ? CONES - 1 - cone : cone) * ROWS + below
    const both: Share[] = [
      [first, weight * (1 - place + below)],
      [first + 1, weight * (place - below)],
    ]
    return both.filter(([, share]) => share > 0)
  })
}

/** Adds one direction's `[ear][band]` levels to `target`, from `start` on. */
export function addLevels(
  target: Float64Array,
  start: number,
  sphereDb: Float64Array,
  shares: readonly Share[],
  mirrored: boolean,
): void {
  const [left, right] = mirrored ? [FIT_BANDS, 0] : [0, FIT_BANDS]
  for (const [point, weight] of shares)
    for (let band = 0, from = point * SPECTRUM_LENGTH; band < FIT_BANDS; band++, from++) {
      target[start + band] += weight * sphereDb[from + left]
      target[start + FIT_BANDS + band] += weight * sphereDb[from + right]
    }
}

const pointShares = new Map<Pose, Share[][]>()

export function posed(sphereDb: Float64Array, pose: Pose): Float64Array {
  const shares =
    pointShares.get(pose) ??
    Array.from({ length: CONES * ROWS }, (_, point) => posedShares([[point, 1]], pose))
  pointShares.set(pose, shares)
  const result = new Float64Array(sphereDb.length)
  shares.forEach((each, point) => addLevels(result, point * SPECTRUM_LENGTH, sphereDb, each, pose.mirrored))
  return result
}

/** A natural cubic spline through levels one band apart, held beyond its ends. */
function splineAt(levels: Float64Array, place: number): number {
  const last = levels.length - 1
  const bends = new Float64Array(levels.length)
  for (let pass = 0; pass < 20; pass++)
    for (let at = 1; at < last; at++)
      bends[at] = (6 * (levels[at - 1] - 2 * levels[at] + levels[at + 1]) - bends[at - 1] - bends[at + 1]) / 4
  const held = Math.max(0, Math.min(last, place))
  const below = Math.min(last - 1, Math.floor(held))
  const [b, a] = [held - below, below + 1 - held]
  return (
    a * levels[below] +
    b * levels[below + 1] +
    ((a ** 3 - a) * bends[below] + (b ** 3 - b) * bends[below + 1]) / 6
  )
}

let matrices: Float64Array[] | undefined

/** For each frequency scaling, `[band][the subject's band]`. */
export function scalings(): readonly Float64Array[] {
  return (matrices ??= [-2, -1, 0, 1, 2].map((step) =>
    new Float64Array(FIT_BANDS ** 2).map((_, at) => {
      const [band, from] = [Math.floor(at / FIT_BANDS), at % FIT_BANDS]
      if (Math.abs(band - from) > SCALING_REACH) return 0
      const place = toErbNumber(BAND_CENTRES_HZ[band] / 2 ** (step / 16)) - toErbNumber(BAND_CENTRES_HZ[0])
      const unit = new Float64Array(FIT_BANDS)
      unit[from] = 1
      return splineAt(unit, place)
    }),
  ))
}

/** Adds every spectrum of `levelsDb`, through a matrix of `SCALING_REACH`, to `target`, and returns that. */
export function addScaledBands(
  target: Float64Array,
  levelsDb: Float64Array,
  matrix: Float64Array,
): Float64Array {
  for (let band = 0; band < FIT_BANDS; band++) {
    // Nine weights in locals make this, the costliest loop of a measurement, three times as fast.
    const first = Math.max(0, Math.min(FIT_BANDS - 2 * SCALING_REACH - 1, band - SCALING_REACH))
    const [a, b, c, d, e, f, g, h, i] = matrix.subarray(band * FIT_BANDS + first)
    for (let to = band, at = first; to < target.length; to += FIT_BANDS, at += FIT_BANDS)
      target[to] +=
        a * levelsDb[at] +
        b * levelsDb[at + 1] +
        c * levelsDb[at + 2] +
        d * levelsDb[at + 3] +
        e * levelsDb[at + 4] +
        f * levelsDb[at + 5] +
        g * levelsDb[at + 6] +
        h * levelsDb[at + 7] +
        i * levelsDb[at + 8]
  }
  return target
}

export function scaled(levelsDb: Float64Array, matrix: Float64Array): Float64Array {
  return addScaledBands(new Float64Array(levelsDb.length), levelsDb, matrix)
}
