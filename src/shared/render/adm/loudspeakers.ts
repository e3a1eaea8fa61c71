import { RADIANS_PER_DEGREE } from '../../hrtf/direction'

/** ADM's axes, which are not SOFA's: X right, Y front, Z up. */
export type Point = readonly [x: number, y: number, z: number]

/** One for each of `LOUDSPEAKERS`. */
export type Gains = number[]

export interface Loudspeaker {
  /** As ITU-R BS.2051 has it. */
  readonly label: string
  readonly azimuthDeg: number
  readonly elevationDeg: number
  /** On the unit sphere, for polar positions. */
  readonly onSphere: Point
  /** In the room from −1 to 1, for cartesian positions. */
  readonly inRoom: Point
}

export function pointOf(azimuthDeg: number, elevationDeg: number, distance = 1): Point {
  const [azimuth, elevation] = [azimuthDeg * RADIANS_PER_DEGREE, elevationDeg * RADIANS_PER_DEGREE]
  const across = distance * Math.cos(elevation)
  return [-across * Math.sin(azimuth), across * Math.cos(azimuth), distance * Math.sin(elevation)]
}

function at(label: string, azimuthDeg: number, elevationDeg: number, inRoom: Point): Loudspeaker {
  return { label, azimuthDeg, elevationDeg, inRoom, onSphere: pointOf(azimuthDeg, elevationDeg) }
}

/** BS.2051's 4+7+0 in the order of Auricle's 7.1.4, which is WAV's: backs before sides. */
export const LOUDSPEAKERS: readonly Loudspeaker[] = [
  at('M+030', 30, 0, [-1, 1, 0]),
  at('M-030', -30, 0, [1, 1, 0]),
  at('M+000', 0, 0, [0, 1, 0]),
  at('LFE1', 45, -30, [-1, 1, -1]),
  at('M+135', 135, 0, [-1, -1, 0]),
  at('M-135', -135, 0, [1, -1, 0]),
  at('M+090', 90, 0, [-1, 0, 0]),
  at('M-090', -90, 0, [1, 0, 0]),
  at('U+045', 45, 30, [-1, 1, 1]),
  at('U-045', -45, 30, [1, 1, 1]),
  at('U+135', 135, 30, [-1, -1, 1]),
  at('U-135', -135, 30, [1, -1, 1]),
]

export const LFE = 3
/** The channels that a sound can be panned to. */
export const PANNED = [...LOUDSPEAKERS.keys()].filter((channel) => channel !== LFE)

export function channelOf(label: string): number {
  return LOUDSPEAKERS.findIndex((each) => each.label === label)
}

export function noGains(): Gains {
  return [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
}

/** Scales to unit power in place, unless there is next to none. */
export function toUnitPower(gains: Gains): Gains {
  let power = 0
  for (const gain of gains) power += gain * gain
  const scale = power > 1e-32 ? 1 / Math.sqrt(power) : 0
  for (let channel = 0; channel < gains.length; channel++) gains[channel] *= scale
  return gains
}

/** Several sounds as one, each with its share of the power. */
export function powerSum(parts: readonly (readonly [share: number, gains: Gains])[]): Gains {
  return noGains().map((_, channel) =>
    Math.sqrt(parts.reduce((sum, [share, gains]) => sum + share * gains[channel] ** 2, 0)),
  )
}

/** Straight lines through the points, and level beyond them. */
export function piecewise(value: number, from: readonly number[], to: readonly number[]): number {
  if (value <= from[0]) return to[0]
  for (let next = 1; next < from.length; next++)
    if (value < from[next])
      return (
        to[next - 1] + ((to[next] - to[next - 1]) * (value - from[next - 1])) / (from[next] - from[next - 1])
      )
  return to[to.length - 1]
}

/** Whether an azimuth lies on the way anticlockwise from one to another. */
export function isWithinArc(azimuthDeg: number, fromDeg: number, toDeg: number): boolean {
  const turn = (deg: number): number => ((deg % 360) + 360) % 360
  const slackDeg = 1e-5
  return (
    toDeg - fromDeg >= 360 || turn(azimuthDeg - fromDeg + slackDeg) <= turn(toDeg - fromDeg) + 2 * slackDeg
  )
}
