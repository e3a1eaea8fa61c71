import { type Gains, LOUDSPEAKERS, type Point, pointOf } from './loudspeakers'
import type { Master, ReadPage } from './master'
import { objectGains, type ObjectPlace } from './object-gains'
import { Timeline } from './timeline'

/** Where a master's objects are for a few seconds, for the plan. */
export interface ObjectTracks {
  readonly startSeconds: number
  readonly stepSeconds: number
  readonly objects: readonly {
    readonly name: string
    /** From 0. */
    readonly track: number
    /** `[step][right, front, height, size]`, on a plan whose horizon has a radius of 1. NaN while it is silent. */
    readonly places: Float32Array
  }[]
}

const STEP_SECONDS = 0.04

function onPlan(azimuthDeg: number, elevationDeg: number): Point {
  return pointOf(azimuthDeg, 0, 1 - Math.abs(elevationDeg) / 90)
}

const MARKS = LOUDSPEAKERS.map(({ azimuthDeg, elevationDeg }) => onPlan(azimuthDeg, elevationDeg))

function among(gains: Gains, axis: number): number {
  return gains.reduce((sum, gain, channel) => sum + gain * gain * MARKS[channel][axis], 0)
}

/** A cartesian object has no direction, so it is drawn among the loudspeakers by their shares of its power. */
function drawnPlaceOf({ cartesian, position, width, height, depth }: ObjectPlace): number[] {
  if (cartesian) {
    const gains = objectGains({ cartesian, position, width: 0, height: 0, depth: 0 })
    return [among(gains, 0), among(gains, 1), position[2], Math.min(1, Math.max(width, height, depth))]
  }
  const [right, front] = onPlan(position[0], position[1]).map((each) => each * Math.min(1, position[2]))
  return [right, front, position[1] / 30, Math.min(1, Math.max(width, height) / 180)]
}

/** Yields after each object. */
export function* objectTracksOf(
  { parts }: Master,
  readPage: ReadPage,
  startSeconds: number,
  seconds: number,
): Generator<void, ObjectTracks> {
  const steps = Math.ceil(seconds / STEP_SECONDS)
  const stepFrom = (time: number): number => Math.ceil((time - startSeconds) / STEP_SECONDS - 1e-6)
  const objects: ObjectTracks['objects'][number][] = []
  for (const part of parts) {
    if (!('offsets' in part.blocks) || part.gain === 0) continue
    const places = new Float32Array(4 * steps).fill(NaN)
    new Timeline(part, readPage).forEach(startSeconds, startSeconds + seconds, ({ block, ...times }) => {
      const [first, end] = [
        Math.max(0, stepFrom(times.startSeconds)),
        Math.min(steps, stepFrom(times.endSeconds)),
      ]
      if (first >= end || block.gain === 0 || Array.isArray(block.place)) return
      const place = drawnPlaceOf(block.place)
      for (let step = first; step < end; step++) places.set(place, 4 * step)
    })
    if (!places.every(Number.isNaN)) objects.push({ name: part.name, track: part.track, places })
    yield
  }
  return { startSeconds, stepSeconds: STEP_SECONDS, objects }
}
