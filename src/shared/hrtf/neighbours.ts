import { toDirection, toVector, type Direction, type Vector } from './direction'
import {
  cachedByDirection,
  distinctDirections,
  nearestIndex,
  type PointSet,
  type WeightedIndex,
} from './grid'
import type { Position } from './hrtf-set'
import { cross, dot, minus, plus, scaled } from './vector'

/**
 * Six small stand-in points keep the listener inside the hull. They reach its surface only where about half
 * of the sphere is unmeasured, as above a single plane.
 */
const STAND_IN_RADIUS = 0.05
const AXES: readonly Vector[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
]

/** Moves a ray off the edges that round angles hit exactly, where the search could go in circles. */
const NUDGE: Vector = [1.37e-10, 2.11e-10, 0.83e-10]
const COPLANAR = 1e-10
const MAX_PIVOTS = 200
const NEGLIGIBLE_WEIGHT = 1e-5

const STAND_INS = AXES.map((axis) => scaled(axis, STAND_IN_RADIUS))

/** The hull's points are the stand-ins, then the distinct directions. */
function vectorAt({ vectors }: PointSet, point: number): Vector {
  const at = 3 * (point - STAND_INS.length)
  return at < 0 ? STAND_INS[point] : [vectors[at], vectors[at + 1], vectors[at + 2]]
}

function farthestAlong(points: PointSet, normal: Vector): Vector {
  const measured = vectorAt(points, STAND_INS.length + points.search.farthestAlong(normal))
  return [...STAND_INS, measured].reduce((best, point) =>
    dot(point, normal) > dot(best, normal) ? point : best,
  )
}

/**
 * The measured directions round this one, with positive weights that sum to 1 and change continuously over
 * the sphere. They are the corners of the face of the grid's convex hull that the direction points at: its
 * Delaunay cell. Corners on one circle, as in a rectangle or round a missing cap, stay one face, so that a
 * symmetric grid gives symmetric weights.
 */
export const neighbourWeights = cachedByDirection(findWeights)

function findWeights(positions: readonly Position[], direction: Direction): readonly WeightedIndex[] {
  const points = distinctDirections(positions)
  const { indices } = points
  const ray = plus(toVector(direction), NUDGE)
  const normal = piercedPlane(points, ray)
  const corners = cornersOn(points, normal)
  const reach = dot(normal, ray)
  const shares = wachspressCoordinates(
    corners.map((corner) => vectorAt(points, corner)),
    scaled(ray, 1 / reach),
    normal,
  )

  // Off a single plane the measured corners keep the cosine of the angle to it, as the interaural delay does.
  const measuredShare = shares.reduce((sum, share, at) => (corners[at] < AXES.length ? sum : sum + share), 0)
  const measuredWeight = Math.min(1, measuredShare * reach)
  const weights = new Map<number, number>()
  const add = (index: number, weight: number): void =>
    void weights.set(index, (weights.get(index) ?? 0) + weight)
  corners.forEach((corner, at) => {
    if (corner >= AXES.length)
      return add(indices[corner - AXES.length], (shares[at] * measuredWeight) / measuredShare)
    if (measuredWeight === 1) return
    const rim = rimAround(positions, AXES[corner])
    for (const index of rim)
      add(index, (shares[at] * (1 - measuredWeight)) / (1 - measuredShare) / rim.length)
  })

  const kept = [...weights].filter(([, weight]) => weight > NEGLIGIBLE_WEIGHT)
  const total = kept.reduce((sum, [, weight]) => sum + weight, 0)
  return kept.map(([index, weight]) => ({ index, weight: weight / total }))
}

/** What a stand-in is made of: the nearest measurement on each of its four sides. */
function rimAround(positions: readonly Position[], axis: Vector): number[] {
  const sides = AXES.filter((side) => dot(side, axis) === 0)
  return sides.map((side) => nearestIndex(positions, toDirection(plus(side, axis))))
}

/**
 * The plane normal · x = 1 of the hull's face in the ray's way. The simplex method finds it in a few searches
 * of the points, so the hull is never built: the point farthest outside a triangle's plane replaces the
 * corner that leaves the ray inside the triangle.
 */
function piercedPlane(points: PointSet, ray: Vector): Vector {
  const triangle = ray.map((component, axis) => vectorAt(points, 2 * axis + (component < 0 ? 1 : 0)))
  for (let pivot = 0; ; pivot++) {
    const [a, b, c] = triangle
    const perpendicular = cross(minus(b, a), minus(c, a))
    const volume = dot(perpendicular, a)
    const normal = scaled(perpendicular, 1 / volume)
    const entering = farthestAlong(points, normal)
    if (dot(normal, entering) < 1 + COPLANAR || pivot === MAX_PIVOTS) return normal

    const ratios = [cross(b, c), cross(c, a), cross(a, b)].map((opposite) => {
      const part = dot(opposite, entering) / volume
      return part > 1e-13 ? dot(opposite, ray) / volume / part : Infinity
    })
    triangle[ratios.indexOf(Math.min(...ratios))] = entering
  }
}

/** The points on a face's plane, counter-clockwise seen from outside. */
function cornersOn(points: PointSet, normal: Vector): number[] {
  const corners = [
    ...STAND_INS.flatMap((standIn, point) => (dot(standIn, normal) >= 1 - COPLANAR ? point : [])),
    ...points.search.reaching(normal, 1 - COPLANAR).map((point) => STAND_INS.length + point),
  ]
  const sum = corners.map((corner) => vectorAt(points, corner)).reduce(plus)
  const spoke = (corner: number): Vector => minus(vectorAt(points, corner), scaled(sum, 1 / corners.length))
  const across = spoke(corners[0])
  const up = cross(scaled(normal, 1 / Math.hypot(...normal)), across)
  return corners
    .map((corner) => ({ corner, angle: Math.atan2(dot(spoke(corner), up), dot(spoke(corner), across)) }))
    .sort((a, b) => a.angle - b.angle)
    .map(({ corner }) => corner)
}

/** Barycentric in a triangle, bilinear in a rectangle, and linear along every edge of a convex polygon. */
function wachspressCoordinates(corners: readonly Vector[], point: Vector, normal: Vector): number[] {
  const area = (a: Vector, b: Vector, c: Vector): number =>
    Math.max(1e-30, dot(normal, cross(minus(b, a), minus(c, a))))
  const weights = corners.map((corner, at) => {
    const before = corners[(at + corners.length - 1) % corners.length]
    const after = corners[(at + 1) % corners.length]
    return area(before, corner, after) / (area(point, before, corner) * area(point, corner, after))
  })
  const total = weights.reduce((sum, weight) => sum + weight, 0)
  return weights.map((weight) => weight / total)
}
