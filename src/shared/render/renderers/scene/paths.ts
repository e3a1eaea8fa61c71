// Making and editing a source's path. Azimuths are kept unwrapped, since they move as written.
import {
  angleBetweenDeg,
  type Direction,
  RADIANS_PER_DEGREE,
  signedAzimuthDeg,
  toDirection,
  toVector,
  wrapAzimuthDeg,
} from '../../../hrtf/direction'
import { directionAt, type Placement } from './placement'
import { LATEST_SECONDS, type PathPoint } from './scene'

export type Path = readonly PathPoint[]

export interface Span {
  readonly startSeconds: number
  readonly seconds: number
}

/** 1 turns to the left, which is anticlockwise from above. */
export type Sense = 1 | -1

const CIRCLE_STEPS = 8
const FLY_BY_ANGLES_DEG = [-75, -65, -50, -30, -12, 0, 12, 30, 50, 65, 75]
const RECORDING_TOLERANCE_DEG = 2

const rounded = (value: number): number => Math.round(value * 1000) / 1000 + 0

function pointOf(timeSeconds: number, { azimuthDeg, elevationDeg }: Direction): PathPoint {
  return {
    timeSeconds: Math.min(LATEST_SECONDS, rounded(timeSeconds)),
    azimuthDeg: rounded(azimuthDeg),
    elevationDeg: rounded(elevationDeg),
  }
}

/** The same direction, written within half a turn of `near`. */
function unwrapped({ azimuthDeg, elevationDeg }: Direction, near: Direction): Direction {
  return { azimuthDeg: near.azimuthDeg + signedAzimuthDeg(azimuthDeg - near.azimuthDeg), elevationDeg }
}

/** `before`, and then points that are each reached the short way round. */
function continued(before: Path, points: Path): PathPoint[] {
  const path = [...before]
  for (const point of points) path.push(pointOf(point.timeSeconds, unwrapped(point, path.at(-1) ?? point)))
  return path
}

/** Empty for a still source. The source's own direction is a point too, if it sets out from there. */
export function pointsOf(source: Placement): Path {
  const { path = [], azimuthDeg, elevationDeg } = source
  const first = path.at(0)
  const setsOut =
    first && first.timeSeconds > 0 && (first.azimuthDeg !== azimuthDeg || first.elevationDeg !== elevationDeg)
  return setsOut ? [{ timeSeconds: 0, azimuthDeg, elevationDeg }, ...path] : path
}

/** The source waits at the first point until its time. With only one point it is still. */
export function withPath<Source extends Placement>(source: Source, path: Path): Source {
  const { azimuthDeg, elevationDeg } = path.at(0) ?? source
  return path.length > 1
    ? { ...source, azimuthDeg, elevationDeg, path: [...path] }
    : { ...source, azimuthDeg: wrapAzimuthDeg(azimuthDeg), elevationDeg, path: undefined }
}

/** One turn at a steady speed and height. */
export function circlePath(from: Direction, { startSeconds, seconds }: Span, sense: Sense): Path {
  return Array.from({ length: CIRCLE_STEPS + 1 }, (_, step) =>
    pointOf(startSeconds + (seconds * step) / CIRCLE_STEPS, {
      azimuthDeg: from.azimuthDeg + (sense * 360 * step) / CIRCLE_STEPS,
      elevationDeg: from.elevationDeg,
    }),
  )
}

/** The directions of a level, straight line at a steady speed, which comes nearest half way, at `nearest`. */
export function flyByPath(nearest: Direction, { startSeconds, seconds }: Span, sense: Sense): Path {
  const [x, y, z] = toVector(nearest)
  const [alongX, alongY] = toVector({ azimuthDeg: nearest.azimuthDeg + sense * 90, elevationDeg: 0 })
  const offsets = FLY_BY_ANGLES_DEG.map((deg) => Math.tan(deg * RADIANS_PER_DEGREE))
  const points = offsets.map((offset) => {
    const distance = Math.hypot(1, offset)
    const direction =
      offset === 0
        ? nearest
        : toDirection([(x + offset * alongX) / distance, (y + offset * alongY) / distance, z / distance])
    return pointOf(startSeconds + (seconds * (1 - offset / offsets[0])) / 2, direction)
  })
  return continued([], points)
}

/** Ramer–Douglas–Peucker, measured at equal times, so that pauses and changes of speed are kept. */
function simplified(path: Path): Path {
  const ends = [path[0], path[path.length - 1]]
  const line = { ...ends[0], path: ends }
  let [worst, worstDeg] = [0, RECORDING_TOLERANCE_DEG]
  for (let index = 1; index < path.length - 1; index++) {
    const offDeg = angleBetweenDeg(path[index], directionAt(line, path[index].timeSeconds))
    if (offDeg > worstDeg) [worst, worstDeg] = [index, offDeg]
  }
  if (worst === 0) return path.length > 1 ? ends : path
  return [...simplified(path.slice(0, worst + 1)), ...simplified(path.slice(worst)).slice(1)]
}

/** A drag's samples, thinned to the points that keep it within 2°. They replace `path` from their first time on. */
export function recordedPath(path: Path, samples: Path): Path {
  const start = pointOf(samples[0].timeSeconds, samples[0])
  const kept = path.filter(({ timeSeconds }) => timeSeconds < start.timeSeconds)
  // The path up to here may be more than half a turn past its last kept point.
  const near = path.length > 0 ? directionAt({ ...path[0], path }, start.timeSeconds) : start
  return [
    ...kept,
    ...simplified(continued([pointOf(start.timeSeconds, unwrapped(start, near))], samples.slice(1))),
  ]
}

function replaced(path: Path, index: number, point: PathPoint): Path {
  return path.map((each, at) => (at === index ? point : each))
}

/** The point stays in its turn of the path. */
export function withPointMoved(path: Path, index: number, to: Partial<Direction>): Path {
  const point = path[index]
  const moved = pointOf(0, unwrapped({ ...point, ...to }, point))
  return replaced(path, index, { ...moved, timeSeconds: point.timeSeconds })
}

/** The times that a point can take without passing a neighbour. */
export function timeRangeOf(path: Path, index: number): { min: number; max: number } {
  return {
    min: index > 0 ? path[index - 1].timeSeconds : 0,
    max: path.at(index + 1)?.timeSeconds ?? LATEST_SECONDS,
  }
}

export function withPointRetimed(path: Path, index: number, timeSeconds: number): Path {
  const { min, max } = timeRangeOf(path, index)
  return replaced(path, index, {
    ...path[index],
    timeSeconds: Math.min(max, Math.max(min, rounded(timeSeconds))),
  })
}

/** Half way to the next point, or a second after the last. Without a direction it leaves the motion as it is. */
export function withPointAfter(path: Path, index: number, direction?: Direction): Path {
  const [from, to] = [
    path[index],
    path.at(index + 1) ?? { ...path[index], timeSeconds: path[index].timeSeconds + 2 },
  ]
  const middle = {
    azimuthDeg: (from.azimuthDeg + to.azimuthDeg) / 2,
    elevationDeg: (from.elevationDeg + to.elevationDeg) / 2,
  }
  const point = pointOf(0, unwrapped(direction ?? middle, middle))
  const added = [...path.slice(0, index + 1), point, ...path.slice(index + 1)]
  return withPointRetimed(added, index + 1, (from.timeSeconds + to.timeSeconds) / 2)
}

export function durationOf(path: Path): number {
  return path[path.length - 1].timeSeconds - path[0].timeSeconds
}

/** The same motion from the same start, faster or slower. Points that all share one time are spread evenly. */
export function withDuration(path: Path, seconds: number): Path {
  const [start, before] = [path[0].timeSeconds, durationOf(path)]
  return path.map((point, index) => {
    const share = before > 0 ? (point.timeSeconds - start) / before : index / (path.length - 1)
    return { ...point, timeSeconds: pointOf(start + share * seconds, point).timeSeconds }
  })
}
