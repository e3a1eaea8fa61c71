import type { Direction } from '../../../hrtf/direction'
import type { PathPoint } from './scene'

/** What a renderer needs to know of a source. A `SceneSource` is one. */
export interface Placement extends Direction {
  readonly gainDb?: number
  readonly channels?: number
  /** In order of time, counted from the scene's start. */
  readonly path?: readonly PathPoint[]
}

/**
 * A source starts from its own direction at 0 s, passes its path's points and stays at the last. Angles move
 * evenly as written: 0° to 360° is a full turn, and 350° to 10° goes the long way.
 */
export function directionAt(source: Placement, timeSeconds: number): Direction {
  const { path } = source
  if (!path?.length) return source
  let next = 0
  for (let end = path.length; next < end;) {
    const middle = (next + end) >> 1
    if (path[middle].timeSeconds <= timeSeconds) next = middle + 1
    else end = middle
  }
  if (next === path.length) return path[next - 1]
  const from = next > 0 ? path[next - 1] : source
  const fromSeconds = next > 0 ? path[next - 1].timeSeconds : 0
  const to = path[next]
  const share = (timeSeconds - fromSeconds) / (to.timeSeconds - fromSeconds)
  return {
    azimuthDeg: from.azimuthDeg + share * (to.azimuthDeg - from.azimuthDeg),
    elevationDeg: from.elevationDeg + share * (to.elevationDeg - from.elevationDeg),
  }
}

/** Where each sound is at a time, without its path. Whatever equals its part of `before` is that very object. */
export function placesAt(
  placements: readonly (Placement | null)[],
  timeSeconds: number,
  before: readonly (Placement | null)[] = [],
): readonly (Placement | null)[] {
  let places = before.length === placements.length ? null : placements.map((): Placement | null => null)
  for (let index = 0; index < placements.length; index++) {
    const [placement, known] = [placements[index], before[index] ?? null]
    let place = null
    if (placement) {
      const { azimuthDeg, elevationDeg } = directionAt(placement, timeSeconds)
      const { gainDb, channels } = placement
      const same =
        known?.azimuthDeg === azimuthDeg &&
        known.elevationDeg === elevationDeg &&
        known.gainDb === gainDb &&
        known.channels === channels
      place = same ? known : { azimuthDeg, elevationDeg, gainDb, channels }
    }
    if (place !== known) places ??= [...before]
    if (places) places[index] = place
  }
  return places ?? before
}
