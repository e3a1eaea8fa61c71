import { RADIANS_PER_DEGREE } from '../../hrtf/direction'
import { cross, dot } from '../../hrtf/vector'
import { type Gains, noGains, piecewise, type Point, pointOf, powerSum, toUnitPower } from './loudspeakers'
import { panPolar } from './polar-panner'

const FADE_DEG = 10

let virtual: { direction: Point; gains: Gains }[] | undefined

/** 1,652 directions, 5° apart, each with its panning gains. */
export function virtualSources(): readonly { direction: Point; gains: Gains }[] {
  return (virtual ??= Array.from({ length: 37 }, (_, row) => 5 * row - 90).flatMap((elevationDeg) => {
    const count = Math.max(1, Math.round(72 * Math.cos(elevationDeg * RADIANS_PER_DEGREE)))
    return Array.from({ length: count }, (_, step) => {
      const direction = pointOf((360 * step) / count, elevationDeg)
      return { direction, gains: panPolar(direction) }
    })
  }))
}

/** The level direction to the right of this one. At a pole, that is as if it faced ahead. */
export function rightOf([x, y]: Point): Point {
  const across = Math.hypot(x, y)
  return across < 1e-7 ? [1, 0, 0] : [y / across, -x / across, 0]
}

/** An extent grows as the sound comes nearer, to all round at the centre. */
function extentSeenDeg(extentDeg: number, distance: number): number {
  if (Math.abs(distance - 1) < 1e-12) return extentDeg
  const size = 0.2 + (0.8 * extentDeg) / 360
  const angleDeg = (from: number): number => (4 * Math.atan2(size, from)) / RADIANS_PER_DEGREE
  return piecewise(angleDeg(distance), [0, angleDeg(1), 360], [0, extentDeg, 360])
}

/** Sums the virtual sources within a band that has round ends, and fades them out beyond it. */
function panBand(direction: Point, widthDeg: number, heightDeg: number): Gains {
  const right = rightOf(direction)
  const [along, across] =
    heightDeg > widthDeg ? [cross(right, direction), right] : [right, cross(right, direction)]
  const [radiusDeg, longerDeg] = [Math.min(widthDeg, heightDeg) / 2, Math.max(widthDeg, heightDeg) / 2]
  // A thin band of 360° must be longer than that for its round ends to meet.
  const meetingDeg = piecewise(longerDeg, [0, 90, 180], [0, 90, 180 + radiusDeg])
  const straight = (piecewise(radiusDeg, [45, 90], [meetingDeg, longerDeg]) - radiusDeg) * RADIANS_PER_DEGREE
  const [cosine, sine] = [Math.cos(straight), Math.sin(straight)]
  const outermost = Math.cos(Math.min(180, radiusDeg + FADE_DEG) * RADIANS_PER_DEGREE)
  const innermost = Math.cos(radiusDeg * RADIANS_PER_DEGREE)
  const sum = noGains()
  for (const source of virtualSources()) {
    const ahead = dot(source.direction, direction)
    const aside = Math.abs(dot(source.direction, along))
    const level = Math.sqrt(Math.max(0, 1 - dot(source.direction, across) ** 2))
    // The cosine of the angle to the band's middle line.
    const nearness = ahead >= level * cosine ? level : ahead * cosine + aside * sine
    if (nearness < outermost - 1e-12) continue
    const weight =
      nearness >= innermost
        ? 1
        : Math.max(0, 1 - (Math.acos(Math.max(-1, nearness)) / RADIANS_PER_DEGREE - radiusDeg) / FADE_DEG)
    for (let channel = 0; channel < sum.length; channel++) sum[channel] += weight * source.gains[channel]
  }
  return toUnitPower(sum)
}

function panAt(direction: Point, distance: number, widthDeg: number, heightDeg: number): Gains {
  const [wideDeg, highDeg] = [extentSeenDeg(widthDeg, distance), extentSeenDeg(heightDeg, distance)]
  const share = Math.min(1, Math.max(wideDeg, highDeg) / FADE_DEG)
  if (share < 1e-10) return panPolar(direction)
  const band = panBand(direction, Math.max(wideDeg, FADE_DEG / 2), Math.max(highDeg, FADE_DEG / 2))
  return powerSum([
    [1 - share, panPolar(direction)],
    [share, band],
  ])
}

/** ITU-R BS.2127's polar extent. The direction is a unit vector, and a distance of 1 is the loudspeakers'. */
export function panPolarExtent(
  direction: Point,
  distance: number,
  { width, height, depth }: { readonly width: number; readonly height: number; readonly depth: number },
): Gains {
  if (depth === 0) return panAt(direction, distance, width, height)
  const ends = [distance + depth / 2, Math.max(0, distance - depth / 2)]
  return powerSum(ends.map((end) => [0.5, panAt(direction, end, width, height)]))
}
