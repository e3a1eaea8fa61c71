import {
  angleBetweenDeg,
  RADIANS_PER_DEGREE,
  toDirection,
  toVector,
  wrapAzimuthDeg,
  type Direction,
  type Vector,
} from '../../shared/hrtf/direction'
import type { Point } from '../plots/chart'
import { clamp } from '../plots/scale'

/** From the top, the nose points up. From the side, the right ear faces us and the nose points right. */
export type Viewpoint = 'top' | 'side'

/** A point of the unit disc, with y downwards as on the screen. */
export interface Projected extends Point {
  /** 1 straight towards us, 0 on the rim, and negative in the half of the sphere behind the head. */
  depth: number
}

const RIM_SNAP = 0.95
const LOUDSPEAKER_SNAP_DEG = 5
const MEASURED_SNAP_DEG = 6

/** A unit vector on the screen's axes: to the right, downwards, and towards us. */
export function viewVector(viewpoint: Viewpoint, direction: Direction): Vector {
  const [ahead, left, up] = toVector(direction)
  return viewpoint === 'top' ? [-left, -ahead, up] : [ahead, -up, -left]
}

/** Azimuthal equidistant: a degree is as long at the rim as in the middle, so both are as easy to hit. */
export function project(viewpoint: Viewpoint, direction: Direction): Projected {
  const [x, y, depth] = viewVector(viewpoint, direction)
  const sine = Math.hypot(x, y)
  const stretch = sine === 0 ? 0 : Math.atan2(sine, Math.abs(depth)) / (Math.PI / 2) / sine
  return { x: x * stretch, y: y * stretch, depth: Math.abs(depth) < 1e-6 ? 0 : depth }
}

/** A point near the rim or outside it lands on the rim: the horizontal plane, or the median plane. */
export function unproject(viewpoint: Viewpoint, point: Point, farHalf: boolean): Direction {
  const radius = Math.hypot(point.x, point.y)
  const angle = (radius > RIM_SNAP ? 90 : radius * 90) * RADIANS_PER_DEGREE
  const shrink = radius === 0 ? 0 : Math.sin(angle) / radius
  const [x, y, depth] = [point.x * shrink, point.y * shrink, Math.cos(angle) * (farHalf ? -1 : 1)]
  return toDirection(viewpoint === 'top' ? [-y, -x, depth] : [x, -depth, -y])
}

function nearestWithin(
  candidates: readonly Direction[],
  to: Direction,
  limitDeg: number,
): Direction | undefined {
  let nearest: Direction | undefined
  for (const candidate of candidates) {
    if (Math.abs(candidate.elevationDeg - to.elevationDeg) > limitDeg) continue
    const angleDeg = angleBetweenDeg(candidate, to)
    if (angleDeg < limitDeg) [nearest, limitDeg] = [candidate, angleDeg]
  }
  return nearest
}

/** To a loudspeaker close by, or else a measured direction close by, or else whole degrees. */
export function snap(
  to: Direction,
  loudspeakers: readonly Direction[],
  measured: readonly Direction[],
): Direction {
  const found =
    nearestWithin(loudspeakers, to, LOUDSPEAKER_SNAP_DEG) ?? nearestWithin(measured, to, MEASURED_SNAP_DEG)
  return {
    azimuthDeg: wrapAzimuthDeg(found?.azimuthDeg ?? Math.round(to.azimuthDeg)),
    elevationDeg: found?.elevationDeg ?? Math.round(to.elevationDeg) + 0,
  }
}

export function turn(from: Direction, leftDeg: number, upDeg: number): Direction {
  return {
    azimuthDeg: wrapAzimuthDeg(from.azimuthDeg + leftDeg),
    elevationDeg: clamp(from.elevationDeg + upDeg, [-90, 90]),
  }
}

/** One SVG path of dots for one half of the sphere. Dots that would share a pixel are drawn once. */
export function dotsOf(
  viewpoint: Viewpoint,
  directions: readonly Direction[],
  farHalf: boolean,
  radiusPx: number,
): { path: string; count: number } {
  const dots = new Map<string, string>()
  for (const direction of directions) {
    const { x, y, depth } = project(viewpoint, direction)
    if (farHalf ? depth > 0 : depth < 0) continue
    const [xPx, yPx] = [x * radiusPx, y * radiusPx]
    dots.set(`${Math.round(xPx)} ${Math.round(yPx)}`, `M${xPx.toFixed(1)} ${yPx.toFixed(1)}h0`)
  }
  return { path: [...dots.values()].join(''), count: dots.size }
}
