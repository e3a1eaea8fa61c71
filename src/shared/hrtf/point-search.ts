import type { Vector } from './direction'

/** A tree costs about this many passes over the points, and opening a set needs fewer. */
const PASSES_BEFORE_TREE = 1000
const LEAF_POINTS = 16
/** Far above the rounding of a reach, so that the tree never hides a tie. */
const SLACK = 1e-12

/** Is given each point that reaches far enough, and says how far the next must reach. */
type Take = (point: number, reach: number) => number

/**
 * Searches unit vectors, `[point][x, y, z]`. The first searches pass over them all, and later ones use a k-d tree. Both
 * give the same points.
 */
export class PointSearch {
  /** The middle point of each range splits the rest of it along x, y and z in turn. */
  private tree: Uint32Array | null = null
  private passes = 0

  constructor(private readonly vectors: Float64Array) {}

  /** The point that reaches farthest along a vector of any length, which is the nearest. Of equals, the first. */
  farthestAlong(vector: Vector): number {
    let best = 0
    let bestReach = -Infinity
    this.visit(vector, -Infinity, (point, reach) => {
      if (reach > bestReach || point < best) best = point
      return (bestReach = reach)
    })
    return best
  }

  /** The points whose dot product with the vector is at least `leastReach`, in their order. */
  reaching(vector: Vector, leastReach: number): number[] {
    const points: number[] = []
    this.visit(vector, leastReach, (point) => {
      points.push(point)
      return leastReach
    })
    return points.sort((a, b) => a - b)
  }

  private visit(vector: Vector, leastReach: number, take: Take): void {
    const { vectors } = this
    const [x, y, z] = vector
    if (!this.tree && ++this.passes > PASSES_BEFORE_TREE) this.tree = treeOf(vectors)
    const { tree } = this
    if (!tree) return pass(vectors, vector, leastReach, take)
    const offer = (point: number): void => {
      const reach = vectors[3 * point] * x + vectors[3 * point + 1] * y + vectors[3 * point + 2] * z
      if (reach >= leastReach) leastReach = take(point, reach)
    }
    const length = Math.hypot(x, y, z)
    const descend = (from: number, to: number, axis: number): void => {
      if (to - from <= LEAF_POINTS) {
        for (let at = from; at < to; at++) offer(tree[at])
        return
      }
      const middle = (from + to) >> 1
      const next = (axis + 1) % 3
      const gap = vector[axis] / length - vectors[3 * tree[middle] + axis]
      if (gap < 0) descend(from, middle, next)
      else descend(middle + 1, to, next)
      // A unit vector at a distance d from the direction reaches 1 − d²/2 along it.
      if (length * (1 - (gap * gap) / 2 + SLACK) < leastReach) return
      offer(tree[middle])
      if (gap < 0) descend(middle + 1, to, next)
      else descend(from, middle, next)
    }
    descend(0, tree.length, 0)
  }
}

function pass(vectors: Float64Array, [x, y, z]: Vector, leastReach: number, take: Take): void {
  for (let at = 0; at < vectors.length; at += 3) {
    const reach = vectors[at] * x + vectors[at + 1] * y + vectors[at + 2] * z
    if (reach >= leastReach) leastReach = take(at / 3, reach)
  }
}

function treeOf(vectors: Float64Array): Uint32Array {
  const tree = new Uint32Array(vectors.length / 3).map((_, point) => point)
  const split = (from: number, to: number, axis: number): void => {
    if (to - from <= LEAF_POINTS) return
    tree.subarray(from, to).sort((a, b) => vectors[3 * a + axis] - vectors[3 * b + axis])
    const middle = (from + to) >> 1
    split(from, middle, (axis + 1) % 3)
    split(middle + 1, to, (axis + 1) % 3)
  }
  split(0, tree.length, 0)
  return tree
}
