import { angleBetweenDeg, RADIANS_PER_DEGREE, toVector, type Direction, type Vector } from './direction'
import type { Position } from './hrtf-set'
import { PointSearch } from './point-search'

/** Directions closer than this are one. It covers files that round their angles to two decimals. */
const SAME_DIRECTION_DEG = 0.01
const SPREAD_COUNT = 256
/** Holds both planes of the maps, the loudspeakers and the direction on screen. */
const CACHED_DIRECTIONS = 2048
const AREA_PROBES = 16_384

export interface WeightedIndex {
  /** Into `positions`. */
  readonly index: number
  readonly weight: number
}

export interface PointSet {
  /** Into `positions`, ascending. */
  readonly indices: readonly number[]
  /** `[point][x, y, z]`, of unit length. */
  readonly vectors: Float64Array
  readonly search: PointSearch
}

/** Remembers what `derive` makes of a grid for as long as its positions live. */
export function cachedByGrid<T>(
  derive: (positions: readonly Position[]) => T,
): (positions: readonly Position[]) => T {
  const cache = new WeakMap<readonly Position[], T>()
  return (positions) => {
    const derived = cache.get(positions) ?? derive(positions)
    cache.set(positions, derived)
    return derived
  }
}

/** Remembers searches of a grid: every edit asks for the same directions again. */
export function cachedByDirection<T>(
  search: (positions: readonly Position[], direction: Direction) => T,
): (positions: readonly Position[], direction: Direction) => T {
  const cacheOf = cachedByGrid(() => new Map<string, T>())
  return (positions, direction) => {
    const cache = cacheOf(positions)
    const key = `${direction.azimuthDeg} ${direction.elevationDeg}`
    const found = cache.get(key) ?? search(positions, direction)
    if (cache.size >= CACHED_DIRECTIONS) cache.clear()
    cache.set(key, found)
    return found
  }
}

/**
 * Each direction once. Of a repeated one (a pole, or several distances) the position that serves is the one
 * nearest the set's commonest radius, the larger radius on a tie, and then the first in the file.
 */
export const distinctDirections = cachedByGrid((positions): PointSet => {
  const vectors = positions.map(toVector)
  const radiusM = commonestRadiusM(positions)
  const misfit = (index: number): number => Math.round(100 * Math.abs(positions[index].radiusM - radiusM))
  const tolerance = SAME_DIRECTION_DEG * RADIANS_PER_DEGREE
  // Sorted along an axis that no grid favours, repeats lie next to each other.
  const along = vectors.map(([x, y, z]) => 0.5377 * x + 0.3181 * y + 0.7808 * z)
  const kept: number[] = []
  for (const index of [...positions.keys()].sort((a, b) => along[a] - along[b])) {
    const [x, y, z] = vectors[index]
    let twin = -1
    for (
      let at = kept.length - 1;
      twin < 0 && at >= 0 && along[index] - along[kept[at]] < 2 * tolerance;
      at--
    ) {
      const other = vectors[kept[at]]
      if ((x - other[0]) ** 2 + (y - other[1]) ** 2 + (z - other[2]) ** 2 < tolerance ** 2) twin = at
    }
    if (twin < 0) kept.push(index)
    else if ((misfit(index) - misfit(kept[twin]) || index - kept[twin]) < 0) kept[twin] = index
  }
  return pointSetOf(positions, kept)
})

function commonestRadiusM(positions: readonly Position[]): number {
  const counts = new Map<number, number>()
  for (const { radiusM } of positions) {
    const radiusCm = Math.round(100 * radiusM)
    counts.set(radiusCm, (counts.get(radiusCm) ?? 0) + 1)
  }
  const [[radiusCm]] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])
  return radiusCm / 100
}

function pointSetOf(positions: readonly Position[], chosen: Iterable<number>): PointSet {
  const indices = [...chosen].sort((a, b) => a - b)
  const vectors = new Float64Array(3 * indices.length)
  indices.forEach((index, point) => vectors.set(toVector(positions[index]), 3 * point))
  return { indices, vectors, search: new PointSearch(vectors) }
}

export const nearestIndex = cachedByDirection((positions, direction): number => {
  const { indices, search } = distinctDirections(positions)
  return indices[search.farthestAlong(toVector(direction))]
})

/** The position within 0.01° of this direction, if there is one. */
export function measuredIndex(positions: readonly Position[], direction: Direction): number | undefined {
  const index = nearestIndex(positions, direction)
  return angleBetweenDeg(positions[index], direction) <= SAME_DIRECTION_DEG ? index : undefined
}

/** A Fibonacci spiral over the left half and its mirror image, so that neither ear is favoured. */
export function evenVectors(count: number): Vector[] {
  const goldenAngle = Math.PI * (3 - Math.sqrt(5))
  return Array.from({ length: count }, (_, point) => {
    const turn = Math.floor(point / 2) + 0.5
    const y = (2 * turn) / count
    const across = Math.sqrt(1 - y * y)
    return [across * Math.cos(turn * goldenAngle), point % 2 ? -y : y, across * Math.sin(turn * goldenAngle)]
  })
}

/**
 * Up to 256 evenly spread directions that stand for the whole set in an average; a smaller set gives all of
 * its own. A weight is the share of the sphere that lies nearest to that direction, so they sum to 1, and
 * the rim of an unmeasured region stands in for it.
 */
export const spreadSample = cachedByGrid((positions): readonly WeightedIndex[] => {
  const all = distinctDirections(positions)
  const nearestTo = (vector: Vector): number => all.indices[all.search.farthestAlong(vector)]
  const { indices, search } =
    all.indices.length <= SPREAD_COUNT
      ? all
      : pointSetOf(positions, new Set(evenVectors(SPREAD_COUNT).map(nearestTo)))
  const hits = new Uint32Array(indices.length)
  for (const probe of evenVectors(AREA_PROBES)) hits[search.farthestAlong(probe)]++
  return indices.map((index, point) => ({ index, weight: hits[point] / AREA_PROBES }))
})
