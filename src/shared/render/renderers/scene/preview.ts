import { addScaled } from '../../../dsp/vectors'
import { nearestIndex } from '../../../hrtf/grid'
import { type HrtfView, mapEars, type Position } from '../../../hrtf/hrtf-set'
import { neighbourWeights } from '../../../hrtf/neighbours'
import { splitSet, type SplitSet } from './format'

const PREVIEW_STEP_DEG = 30

/** The directions nearest to an even grid of azimuth and elevation, each once. */
export function thinnedIndices(
  positions: readonly Position[],
  azimuthStepDeg: number,
  elevationStepDeg: number,
): number[] {
  const indices = new Set<number>()
  for (let elevationDeg = -90; elevationDeg <= 90; elevationDeg += elevationStepDeg)
    for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += azimuthStepDeg)
      indices.add(nearestIndex(positions, { azimuthDeg, elevationDeg }))
  return [...indices]
}

/**
 * A quick stand-in for `splitSet`: about 60 directions are split, and the rest are interpolated from them. It keeps
 * the set's own grid, so the audio host need not triangulate again when the exact one takes its place.
 */
export function previewSplit(view: HrtfView): SplitSet {
  const { positions } = view
  const indices = thinnedIndices(positions, PREVIEW_STEP_DEG, PREVIEW_STEP_DEG)
  const few = splitSet({
    ...view,
    positions: indices.map((index) => positions[index]),
    pair: (at) => view.pair(indices[at]),
  })
  const neighbours = positions.map((position) => neighbourWeights(few.positions, position))
  return {
    ...few,
    positions,
    parts: mapEars((ear) =>
      neighbours.map((near) => {
        const part = new Float64Array(few.parts[ear][0].length)
        for (const { index, weight } of near) addScaled(part, few.parts[ear][index], weight)
        return part
      }),
    ),
    delayFrames: mapEars((ear) =>
      Float64Array.from(neighbours, (near) =>
        near.reduce((delay, { index, weight }) => delay + weight * few.delayFrames[ear][index], 0),
      ),
    ),
  }
}
