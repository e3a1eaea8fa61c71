import { type Direction, RADIANS_PER_DEGREE, toDirection, toVector, type Vector } from '../../hrtf/direction'

/** Applied in this order, each about the head's own axes. Positive is to the left, up, and right ear down. */
export interface HeadPose {
  readonly yawDeg: number
  readonly pitchDeg: number
  readonly rollDeg: number
}

/** Turns the head from facing ahead, in SOFA's axes. */
export type Quaternion = readonly [w: number, x: number, y: number, z: number]

export const AHEAD: HeadPose = { yawDeg: 0, pitchDeg: 0, rollDeg: 0 }

export function isAhead({ yawDeg, pitchDeg, rollDeg }: HeadPose): boolean {
  return yawDeg === 0 && pitchDeg === 0 && rollDeg === 0
}

function product([a, b, c, d]: Quaternion, [w, x, y, z]: Quaternion): Quaternion {
  return [
    a * w - b * x - c * y - d * z,
    a * x + b * w + c * z - d * y,
    a * y - b * z + c * w + d * x,
    a * z + b * y - c * x + d * w,
  ]
}

function inverse([w, x, y, z]: Quaternion): Quaternion {
  return [w, -x, -y, -z]
}

function quaternionOf({ yawDeg, pitchDeg, rollDeg }: HeadPose): Quaternion {
  const [yaw, pitch, roll] = [yawDeg, pitchDeg, rollDeg].map((deg) => (deg * RADIANS_PER_DEGREE) / 2)
  const nod = product([Math.cos(yaw), 0, 0, Math.sin(yaw)], [Math.cos(pitch), 0, -Math.sin(pitch), 0])
  return product(nod, [Math.cos(roll), Math.sin(roll), 0, 0])
}

/** The quaternion may have any length but zero. */
export function poseOf(quaternion: Quaternion): HeadPose {
  const length = Math.hypot(...quaternion)
  const [w, x, y, z] = quaternion.map((part) => part / length)
  const up = 2 * (x * z - w * y)
  // Facing straight up or down, yaw and roll share an axis, and yaw takes it all.
  if (Math.abs(up) > 1 - 1e-12)
    return {
      yawDeg: Math.atan2(2 * w * z, w * w - z * z) / RADIANS_PER_DEGREE,
      pitchDeg: 90 * Math.sign(up),
      rollDeg: 0,
    }
  return {
    yawDeg: Math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z)) / RADIANS_PER_DEGREE,
    pitchDeg: Math.asin(up) / RADIANS_PER_DEGREE,
    rollDeg: Math.atan2(2 * (w * x + y * z), 1 - 2 * (x * x + y * y)) / RADIANS_PER_DEGREE,
  }
}

/** The pose as it is seen from `centre`, which may be tilted as well as turned. */
export function recentred(pose: HeadPose, centre: HeadPose): HeadPose {
  return poseOf(product(inverse(quaternionOf(centre)), quaternionOf(pose)))
}

/** The shortest turn from one pose to another. Its axis is a unit vector in the head's axes, or zero for no turn. */
export function turnBetween(from: HeadPose, to: HeadPose): { angleDeg: number; axis: Vector } {
  const [w, x, y, z] = product(inverse(quaternionOf(from)), quaternionOf(to))
  const sine = Math.hypot(x, y, z)
  const scale = sine === 0 ? 0 : (w < 0 ? -1 : 1) / sine
  return {
    angleDeg: (2 * Math.atan2(sine, Math.abs(w))) / RADIANS_PER_DEGREE,
    axis: [scale * x, scale * y, scale * z],
  }
}

/** Where a direction in the room lies for the turned head. */
export function seenFrom(pose: HeadPose, direction: Direction): Direction {
  const turn = quaternionOf(pose)
  const [, x, y, z] = product(product(inverse(turn), [0, ...toVector(direction)]), turn)
  return toDirection([x, y, z])
}
