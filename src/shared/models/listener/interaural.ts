import { type Direction, RADIANS_PER_DEGREE, toDirection, toVector } from '../../hrtf/direction'
import { cachedByGrid, distinctDirections } from '../../hrtf/grid'
import type { Position } from '../../hrtf/hrtf-set'
import { Refusal } from '../../refusal'

/** The lateral angle is positive to the left. The polar angle is in [−90°, 270°): 0° ahead, 90° above, 180° behind. */
export interface Interaural {
  readonly lateralDeg: number
  readonly polarDeg: number
}

/** The measured directions round one cone, by rising polar angle. */
export interface Plane {
  /** Into the set's positions. */
  readonly indices: readonly number[]
  readonly polarDeg: readonly number[]
}

const HALF_WIDTHS_DEG = [0.5, 1.5, 2.5, 5]
const MAX_GAP_DEG = 30
const ROUNDING_DEG = 1e-9

/** Into [−90°, 270°). */
export function wrapPolarDeg(polarDeg: number): number {
  return polarDeg >= -90 && polarDeg < 270 ? polarDeg : ((((polarDeg + 90) % 360) + 360) % 360) - 90
}

/** The shorter way round the circle, from 0° to 180°. */
export function polarDistanceDeg(firstDeg: number, secondDeg: number): number {
  const apartDeg = Math.abs(firstDeg - secondDeg) % 360
  return Math.min(apartDeg, 360 - apartDeg)
}

/** The polar angle is rounded to 0.001°, so that a grid's repeats and right angles come out exact. */
export function toInteraural(direction: Direction): Interaural {
  const [x, y, z] = toVector(direction)
  const milliDeg = Math.round((1000 * Math.atan2(z, x)) / RADIANS_PER_DEGREE)
  return {
    lateralDeg: Math.asin(y) / RADIANS_PER_DEGREE,
    polarDeg: (milliDeg < -90_000 ? milliDeg + 360_000 : milliDeg + 0) / 1000,
  }
}

export function fromInteraural({ lateralDeg, polarDeg }: Interaural): Direction {
  const [lateral, polar] = [lateralDeg * RADIANS_PER_DEGREE, polarDeg * RADIANS_PER_DEGREE]
  const across = Math.cos(lateral)
  return toDirection([across * Math.cos(polar), Math.sin(lateral), across * Math.sin(polar)])
}

export function describePlane(lateralDeg: number): string {
  if (lateralDeg === 0) return 'the median plane'
  return `the plane ${Math.abs(lateralDeg)}° to the ${lateralDeg > 0 ? 'left' : 'right'}`
}

function faultOf(polarDeg: readonly number[]): string | undefined {
  const [firstDeg, lastDeg] = [polarDeg[0], polarDeg[polarDeg.length - 1]]
  const deg = (value: number): string => `${Math.round(value * 10) / 10}°`
  if (polarDeg.length === 0) return 'holds no direction'
  if (polarDeg.length === 1) return `holds only the polar angle ${deg(firstDeg)}`
  if (firstDeg > 0 || lastDeg < 180) return `has polar angles only from ${deg(firstDeg)} to ${deg(lastDeg)}`
  const at = polarDeg.findIndex((each, index) => each - polarDeg[index - 1] > MAX_GAP_DEG + ROUNDING_DEG)
  if (at < 0) return undefined
  return `has nothing between the polar angles ${deg(polarDeg[at - 1])} and ${deg(polarDeg[at])}`
}

const anglesOf = cachedByGrid((positions) => positions.map(toInteraural))

/**
 * The thinnest slice that runs from ahead over the top to behind, at the distance that is played. Refuses a grid
 * that has none, calling it `name`.
 */
export function planeOf(positions: readonly Position[], lateralDeg = 0, name = 'The set'): Plane {
  const all = anglesOf(positions)
  let fault: string | undefined
  for (const halfWidthDeg of HALF_WIDTHS_DEG) {
    const indices = distinctDirections(positions)
      .indices.filter((index) => Math.abs(all[index].lateralDeg - lateralDeg) <= halfWidthDeg + ROUNDING_DEG)
      .sort((a, b) => all[a].polarDeg - all[b].polarDeg)
      .filter((index, at, sorted) => at === 0 || all[index].polarDeg !== all[sorted[at - 1]].polarDeg)
    const polarDeg = indices.map((index) => all[index].polarDeg)
    fault = faultOf(polarDeg)
    if (fault === undefined) return { indices, polarDeg }
  }
  throw new Refusal(
    `${name} does not cover ${describePlane(lateralDeg)}: a slice 5° to either side ${fault}, and the listener model needs 0° to 180° with no gap over ${MAX_GAP_DEG}°.`,
  )
}

/** Where an angle lies in a rising list, for linear interpolation. Outside the list, the nearer end is held. */
export function bracketOf(
  anglesDeg: readonly number[],
  angleDeg: number,
): { below: number; above: number; share: number } {
  const above = anglesDeg.findIndex((each) => each >= angleDeg)
  if (above === 0) return { below: 0, above, share: 0 }
  if (above < 0) return { below: anglesDeg.length - 1, above: anglesDeg.length - 1, share: 0 }
  const below = above - 1
  return { below, above, share: (angleDeg - anglesDeg[below]) / (anglesDeg[above] - anglesDeg[below]) }
}
