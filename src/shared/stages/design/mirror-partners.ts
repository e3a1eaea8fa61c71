import { RADIANS_PER_DEGREE, toVector } from '../../hrtf/direction'
import { cachedByGrid } from '../../hrtf/grid'
import type { Position } from '../../hrtf/hrtf-set'

export const MIRROR_AXES = ['front-back', 'up-down'] as const
export type MirrorAxis = (typeof MIRROR_AXES)[number]

export const MIRROR_REACH_DEG = 5
export const NO_MIRROR = -1
const REACH = 2 * Math.sin((MIRROR_REACH_DEG / 2) * RADIANS_PER_DEGREE)
/** Distances closer than this are a tie, which rounding must not decide differently on the left and the right. */
const TIE = 1e-9

function partnersOf(positions: readonly Position[], axis: MirrorAxis): Int32Array {
  const vectors = positions.map(toVector)
  // Both mirrors keep y, so a partner lies close by in this order.
  const order = [...vectors.keys()].sort((a, b) => vectors[a][1] - vectors[b][1])
  const [signX, signZ] = axis === 'front-back' ? [-1, 1] : [1, -1]
  const partners = new Int32Array(positions.length)
  order.forEach((index, rank) => {
    const [x, y, z] = vectors[index]
    const distanceTo = (other: number): number => {
      const to = vectors[other]
      return Math.sqrt((to[0] - signX * x) ** 2 + (to[1] - y) ** 2 + (to[2] - signZ * z) ** 2)
    }
    const tieBreakers = (other: number): number[] => [
      Number(other !== index),
      Math.abs(positions[other].radiusM - positions[index].radiusM),
      vectors[other][2],
      vectors[other][0],
      -Math.sign(y) * vectors[other][1],
    ]
    const winsTie = (other: number, holder: number): boolean => {
      const held = tieBreakers(holder)
      const differences = tieBreakers(other).map((value, at) => value - held[at])
      return (differences.find((difference) => Math.abs(difference) > TIE) ?? 0) < 0
    }
    let [best, least] = [NO_MIRROR, REACH]
    for (let step = 0, searching = true; searching; step++) {
      searching = false
      for (let side = -1; side <= 1; side += 2) {
        const other = order[rank + side * step]
        if (other === undefined || Math.abs(vectors[other][1] - y) > least + TIE) continue
        searching = true
        const distance = distanceTo(other)
        if (distance > least + TIE) continue
        if (best === NO_MIRROR || distance < least - TIE || winsTie(other, best))
          [best, least] = [other, distance]
      }
    }
    partners[index] = best
  })
  return partners
}

/**
 * For each position, the one nearest its mirror image (at the nearest radius), or `NO_MIRROR` if none is within
 * 5°. A direction on the mirror's plane is its own partner.
 */
export const mirrorPartners: Record<MirrorAxis, (positions: readonly Position[]) => Int32Array> = {
  'front-back': cachedByGrid((positions) => partnersOf(positions, 'front-back')),
  'up-down': cachedByGrid((positions) => partnersOf(positions, 'up-down')),
}
