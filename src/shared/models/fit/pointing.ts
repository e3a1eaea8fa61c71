/** From a percept at one of the prior's polar angles to an answer: mirroring, the scatter of pointing, and lapses. */
import { RADIANS_PER_DEGREE } from '../../hrtf/direction'
import { FIT_POLARS_DEG, POLAR_STEP_DEG } from './data'

const ROWS = FIT_POLARS_DEG.length
/** The rows lie evenly about this one, which is straight up. */
export const TOP_ROW = (ROWS - 1) / 2
const SCATTER_DEG = 17
export const LAPSES = 0.05

const CIRCLE_DEG = Array.from({ length: 72 }, (_, step) => 5 * step - 90)
const scatter = (deg: number): number =>
  Math.exp((Math.cos(deg * RADIANS_PER_DEGREE) - 1) / (SCATTER_DEG * RADIANS_PER_DEGREE) ** 2)
const MEAN_SCATTER = CIRCLE_DEG.reduce((sum, deg) => sum + scatter(deg), 0) / CIRCLE_DEG.length
const HEARD_DEG = CIRCLE_DEG.filter((deg) => deg >= FIT_POLARS_DEG[0] && deg <= FIT_POLARS_DEG[ROWS - 1])
const share = (row: number, deg: number): number =>
  Math.max(0, 1 - Math.abs(deg - FIT_POLARS_DEG[row]) / POLAR_STEP_DEG)
/** The part of the circle that each row stands for, in steps of 5°. */
export const ROW_WIDTHS = Float64Array.from(FIT_POLARS_DEG, (_, row) =>
  HEARD_DEG.reduce((sum, deg) => sum + share(row, deg), 0),
)

/** How much a belief in each row adds to this answer's likelihood, as a multiple of a guess's. */
export function reachOf(answerDeg: number): Float64Array {
  const scattered = HEARD_DEG.map((deg) => scatter(answerDeg - deg) / MEAN_SCATTER)
  return Float64Array.from(FIT_POLARS_DEG, (_, row) =>
    HEARD_DEG.reduce((sum, deg, at) => sum + share(row, deg) * scattered[at], 0),
  )
}

/** Where a percept is reported, for someone who mirrors some between front and back. */
export function reported(
  belief: Float64Array,
  { frontAsBack, backAsFront }: { frontAsBack: number; backAsFront: number },
): Float64Array {
  const result = belief.slice()
  for (let front = 0, back = ROWS - 1; front < TOP_ROW; front++, back--) {
    const moved = frontAsBack * belief[front] - backAsFront * belief[back]
    result[front] -= moved
    result[back] += moved
  }
  return result
}

/** Of a reported belief, as a multiple of a guess's likelihood. */
export function likelihoodOf(belief: Float64Array, reach: Float64Array): number {
  let sum = 0
  for (let row = 0; row < ROWS; row++) sum += belief[row] * reach[row]
  return (1 - LAPSES) * sum + LAPSES
}
