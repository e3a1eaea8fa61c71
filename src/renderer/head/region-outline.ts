import { geoAzimuthalEquidistant, geoCircle, geoPath } from 'd3-geo'
import {
  type Direction,
  RADIANS_PER_DEGREE,
  toDirection,
  toVector,
  type Vector,
} from '../../shared/hrtf/direction'
import { dot, minus, plus, scaled } from '../../shared/hrtf/vector'
import { type Viewpoint, viewVector } from './head-projection'

/** One half of the sphere, as a head view draws it. */
export interface Disc {
  readonly viewpoint: Viewpoint
  readonly farHalf: boolean
  readonly radiusPx: number
}

/** A circle that lies on the rim, or is the whole sphere, has no inside to fill. */
const OFF_THE_RIM_DEG = 0.01

/** The SVG path of what this half shows of a circle on the sphere. Empty if it shows none. */
export function circlePath(
  { viewpoint, farHalf, radiusPx }: Disc,
  centre: Direction,
  radiusDeg: number,
): string {
  if (radiusDeg === 0) return ''
  const [x, y, depth] = viewVector(viewpoint, centre)
  const circle = geoCircle()
    .center([
      Math.atan2(x, farHalf ? -depth : depth) / RADIANS_PER_DEGREE,
      -Math.asin(y) / RADIANS_PER_DEGREE,
    ])
    .radius(Math.min(180, radiusDeg) - OFF_THE_RIM_DEG)
  const projection = geoAzimuthalEquidistant()
    .clipAngle(90)
    .scale(radiusPx / (Math.PI / 2))
    .translate([0, 0])
  return geoPath(projection).digits(1)(circle()) ?? ''
}

/** The direction at this angle from a centre, on its way through the middle of the disc, where a grip has most room. */
export function towardsMiddle({ viewpoint, farHalf }: Disc, centre: Direction, angleDeg: number): Direction {
  const from = toVector(centre)
  const middle = scaled(viewpoint === 'top' ? [0, 0, 1] : [0, -1, 0], farHalf ? -1 : 1)
  const goal: Vector = Math.abs(dot(from, middle)) > 0.999 ? [1, 0, 0] : middle
  const across = minus(goal, scaled(from, dot(goal, from)))
  const angle = angleDeg * RADIANS_PER_DEGREE
  return toDirection(
    plus(scaled(from, Math.cos(angle)), scaled(across, Math.sin(angle) / Math.hypot(...across))),
  )
}
