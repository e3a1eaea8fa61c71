import { energyOf, magnitudeOf, nextPowerOfTwo } from '../dsp/fft'
import { largestOf } from '../dsp/vectors'
import { angleBetweenDeg, type Direction } from '../hrtf/direction'
import { measuredIndex, nearestIndex } from '../hrtf/grid'
import { type Ear, EARS, type HrtfView } from '../hrtf/hrtf-set'
import { neighbourWeights } from '../hrtf/neighbours'
import { Refusal } from '../refusal'
import { BIN_HZ, FREQUENCIES_HZ } from './elevation-bands'
import { AHEAD_ROW, FRONTAL_ROWS, ROW_DIRECTIONS } from './elevation-table'

/** One ear of one subject. */
export interface Observation {
  /** Power at `FREQUENCIES_HZ` for each of `ROW_DIRECTIONS`, or null where the set has nothing near. */
  readonly rows: readonly (Float32Array | null)[]
  /** The set's rate holds nothing above this. The bins there repeat the last one below. */
  readonly topHz: number
}

const REACH_DEG = 25
const FEWEST_FRONTAL_ROWS = 7
const FEWEST_ELEVATIONS = 3
/** A head's response is over by then, so more than this share of later energy is a room's. */
const ROOM = { afterSeconds: 0.01, share: 0.05 }
const POWER_FLOOR = 1e-30

function topHzOf({ sampleRateHz }: HrtfView): number {
  return 0.45 * sampleRateHz
}

function nearIndex({ positions }: HrtfView, direction: Direction): number | undefined {
  const index = nearestIndex(positions, direction)
  return angleBetweenDeg(positions[index], direction) <= REACH_DEG ? index : undefined
}

function powerAt(view: HrtfView, ear: Ear, direction: Direction): Float32Array | null {
  if (nearIndex(view, direction) === undefined) return null
  const measured = measuredIndex(view.positions, direction)
  const sources =
    measured === undefined ? neighbourWeights(view.positions, direction) : [{ index: measured, weight: 1 }]
  const plainSize = view.sampleRateHz / BIN_HZ
  const size = nextPowerOfTwo(nextPowerOfTwo(plainSize) === plainSize ? plainSize : 3 * plainSize)
  const topHz = topHzOf(view)
  const sum = new Float32Array(FREQUENCIES_HZ.length)
  for (const { index, weight } of sources) {
    const response = view.pair(index)[ear]
    if (energyOf(response) === 0) return null
    const magnitude = magnitudeOf(response, size)
    for (let bin = 0; bin < sum.length; bin++) {
      const at = (Math.min(FREQUENCIES_HZ[bin], topHz) * size) / view.sampleRateHz
      const below = Math.floor(at)
      sum[bin] += weight * (magnitude[below] + (at - below) * (magnitude[below + 1] - magnitude[below]))
    }
  }
  for (let bin = 0; bin < sum.length; bin++) sum[bin] = Math.max(POWER_FLOOR, sum[bin] * sum[bin])
  return sum.every(Number.isFinite) ? sum : null
}

function holdsRoom(response: Float64Array, sampleRateHz: number): boolean {
  const late = response.subarray(largestOf(response).at + Math.round(ROOM.afterSeconds * sampleRateHz))
  return energyOf(late) > ROOM.share * energyOf(response)
}

/** Both ears of a set of any grid and rate. Throws a `Refusal` if it says too little about elevation. */
export function observe(view: HrtfView): Observation[] {
  const frontal = ROW_DIRECTIONS.slice(0, FRONTAL_ROWS).map((direction) => nearIndex(view, direction))
  const ahead = frontal[AHEAD_ROW]
  if (ahead === undefined) throw new Refusal(`It has no direction within ${REACH_DEG}° of straight ahead.`)
  if (holdsRoom(view.pair(ahead).left, view.sampleRateHz))
    throw new Refusal("It holds a room's reflections, which hide the cues of elevation.")
  const near = frontal.filter((index) => index !== undefined)
  if (near.length < FEWEST_FRONTAL_ROWS || new Set(near).size < FEWEST_ELEVATIONS)
    throw new Refusal(
      `It has too few elevations in front: at least ${FEWEST_ELEVATIONS} are needed, covering half of the arc from −45° to 90°.`,
    )
  return EARS.map((ear) => {
    const rows = ROW_DIRECTIONS.map(({ azimuthDeg, elevationDeg }) =>
      powerAt(view, ear, { azimuthDeg: ear === 'left' ? azimuthDeg : -azimuthDeg, elevationDeg }),
    )
    if (!rows[AHEAD_ROW]) throw new Refusal(`Its ${ear} ear is silent or out of range straight ahead.`)
    return { rows, topHz: topHzOf(view) }
  })
}
