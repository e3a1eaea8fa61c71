import type { Direction } from '../hrtf/direction'
import { distinctDirections, nearestIndex } from '../hrtf/grid'
import type { HrtfView } from '../hrtf/hrtf-set'
import { pairAt } from '../hrtf/interpolation'
import type { ExportSettings } from './targets'

const FEWEST_PADDED_TAPS = 64
const LONGEST_FADE_TAPS = 256

/** Rings that start at azimuth 0 and thin out towards the poles, which have one point each. */
export function regularGrid(stepDeg: number): Direction[] {
  return Array.from({ length: 180 / stepDeg + 1 }, (_, ring) => ring * stepDeg - 90).flatMap(
    (elevationDeg) => {
      const perQuadrant = Math.round((90 * Math.cos((elevationDeg * Math.PI) / 180)) / stepDeg)
      const count = Math.abs(elevationDeg) === 90 ? 1 : 4 * Math.max(2, perQuadrant)
      return Array.from({ length: count }, (_, step) => ({ azimuthDeg: (360 * step) / count, elevationDeg }))
    },
  )
}

/** A measured direction is kept as it is, and others are interpolated. */
function viewAt(view: HrtfView, directions: readonly Direction[]): HrtfView {
  const { radiusM } = view.positions[nearestIndex(view.positions, { azimuthDeg: 0, elevationDeg: 0 })]
  const positions = directions.map((direction) => ({ ...direction, radiusM }))
  return { ...view, positions, pair: (index) => pairAt(view, directions[index]) }
}

export function viewOnGrid(view: HrtfView, grid: ExportSettings['grid']): HrtfView {
  if (grid === 'source') return view
  if (grid !== 'distinct') return viewAt(view, regularGrid(grid))
  const { indices } = distinctDirections(view.positions)
  const positions = indices.map((index) => view.positions[index])
  return { ...view, positions, pair: (index) => view.pair(indices[index]) }
}

export function tapsOf(fullTaps: number, taps: ExportSettings['taps']): number {
  if (taps === 'full') return fullTaps
  return taps === 'power-of-two' ? Math.max(FEWEST_PADDED_TAPS, 2 ** Math.ceil(Math.log2(fullTaps))) : taps
}

/**
 * Copies a response into silence of another length. One that is cut fades out over its last eighth.
 * Returns the energy of the difference, as a share of the response's.
 */
export function fitResponse(response: Float64Array, into: Float64Array): number {
  into.set(response.subarray(0, into.length))
  if (response.length <= into.length) return 0
  const fadeTaps = Math.min(LONGEST_FADE_TAPS, Math.floor(into.length / 8))
  for (let back = 1; back <= fadeTaps; back++)
    into[into.length - back] *= Math.sin((Math.PI * back) / (2 * (fadeTaps + 1))) ** 2
  let lost = 0
  let energy = 0
  for (let tap = 0; tap < response.length; tap++) {
    lost += (response[tap] - (tap < into.length ? into[tap] : 0)) ** 2
    energy += response[tap] ** 2
  }
  return energy > 0 ? lost / energy : 0
}
