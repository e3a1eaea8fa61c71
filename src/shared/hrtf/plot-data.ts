import { angleBetweenDeg, RADIANS_PER_DEGREE, wrapAzimuthDeg, type Direction } from './direction'
import { distinctDirections, measuredIndex, nearestIndex } from './grid'
import { mapEars, type Ear, type HrirPair, type HrtfView } from './hrtf-set'
import { pairAt } from './interpolation'
import { directItdSeconds, ildDb, magnitudeDbAt } from './measures'

export interface EarResponses {
  responses: HrirPair
  /** At `Focus.frequenciesHz`. */
  magnitudeDb: Record<Ear, Float32Array>
  /** Positive when the left ear leads. */
  itdSeconds: number
  /** Positive when the left ear is louder. */
  ildDb: number
}

export interface Focus {
  direction: Direction
  /** False where the responses are interpolated. */
  measured: boolean
  sampleRateHz: number
  /** Evenly spaced on a logarithmic axis. */
  frequenciesHz: Float32Array
  original: EarResponses
  personal: EarResponses
}

export interface PlaneMap {
  /** Median plane: the polar angle, 0° ahead, 90° above, 180° behind. Horizontal: azimuth, −180° to 180°. */
  anglesDeg: number[]
  /** `[angle][frequency]`. NaN where the set has no measurement nearby. */
  magnitudeDb: Record<Ear, Float32Array[]>
}

export interface SetMaps {
  median: PlaneMap
  horizontal: PlaneMap
  /** At `horizontal.anglesDeg`. NaN where the set has no measurement nearby. */
  itdSeconds: number[]
  ildDb: number[]
}

const FOCUS_AXIS = { lowHz: 20, points: 640 }
const MAP_AXIS = { lowHz: 200, points: 240 }
const HIGHEST_HZ = 20_000
const MAP_STEP_DEG = 2.5

function logarithmicAxisHz({ lowHz, points }: typeof MAP_AXIS, sampleRateHz: number): Float32Array {
  const span = Math.min(HIGHEST_HZ, sampleRateHz / 2) / lowHz
  return Float32Array.from({ length: points }, (_, point) => lowHz * span ** (point / (points - 1)))
}

export function mapFrequenciesHz(sampleRateHz: number): Float32Array {
  return logarithmicAxisHz(MAP_AXIS, sampleRateHz)
}

export function earResponsesOf(
  pair: HrirPair,
  sampleRateHz: number,
  frequenciesHz: Float32Array,
): EarResponses {
  return {
    responses: mapEars((ear) => pair[ear].slice()),
    magnitudeDb: mapEars((ear) => magnitudeDbAt(pair[ear], sampleRateHz, frequenciesHz)),
    itdSeconds: directItdSeconds(pair, sampleRateHz),
    ildDb: ildDb(pair),
  }
}

/** An edit changes neither the axis nor the original's curves. */
const lastFocus = new WeakMap<HrtfView, Focus>()

/** Both views must have one sample rate. The responses are copies, so posting them does not post the set. */
export function focusOf(original: HrtfView, personal: HrtfView, direction: Direction): Focus {
  const { sampleRateHz, positions } = original
  const last = lastFocus.get(original)
  const frequenciesHz = last?.frequenciesHz ?? logarithmicAxisHz(FOCUS_AXIS, sampleRateHz)
  const unmoved =
    last?.direction.azimuthDeg === direction.azimuthDeg &&
    last.direction.elevationDeg === direction.elevationDeg
  const describe = (view: HrtfView): EarResponses =>
    earResponsesOf(pairAt(view, direction), sampleRateHz, frequenciesHz)
  const focus = {
    direction,
    measured: measuredIndex(positions, direction) !== undefined,
    sampleRateHz,
    frequenciesHz,
    original: unmoved ? last.original : describe(original),
    personal: describe(personal),
  }
  lastFocus.set(original, focus)
  return focus
}

/** The median plane runs from −90° (below) round the front to 270° (below again). */
export function mapsOf(view: HrtfView, frequenciesHz: Float32Array): SetMaps {
  const pairNear = (direction: Direction): HrirPair | null =>
    covers(view, direction) ? pairAt(view, direction) : null
  const planeOf = (anglesDeg: number[], pairs: (HrirPair | null)[]): PlaneMap => ({
    anglesDeg,
    magnitudeDb: mapEars((ear) =>
      pairs.map((pair) =>
        pair ? magnitudeDbAt(pair[ear], view.sampleRateHz, frequenciesHz) : frequenciesHz.map(() => NaN),
      ),
    ),
  })
  const polarsDeg = fullTurnDeg(-90)
  const azimuthsDeg = fullTurnDeg(-180)
  const horizontal = azimuthsDeg.map((deg) => pairNear({ azimuthDeg: wrapAzimuthDeg(deg), elevationDeg: 0 }))
  return {
    median: planeOf(polarsDeg, polarsDeg.map(medianDirection).map(pairNear)),
    horizontal: planeOf(azimuthsDeg, horizontal),
    itdSeconds: horizontal.map((pair) => (pair ? directItdSeconds(pair, view.sampleRateHz) : NaN)),
    ildDb: horizontal.map((pair) => (pair ? ildDb(pair) : NaN)),
  }
}

function fullTurnDeg(startDeg: number): number[] {
  return Array.from({ length: 360 / MAP_STEP_DEG + 1 }, (_, step) => startDeg + step * MAP_STEP_DEG)
}

function medianDirection(polarDeg: number): Direction {
  return polarDeg <= 90
    ? { azimuthDeg: 0, elevationDeg: polarDeg }
    : { azimuthDeg: 180, elevationDeg: 180 - polarDeg }
}

/** Whether the set has a measurement near enough to speak for this direction. */
export function covers(view: HrtfView, direction: Direction): boolean {
  return (
    angleBetweenDeg(view.positions[nearestIndex(view.positions, direction)], direction) <= nearbyDeg(view)
  )
}

/** Far enough to bridge the spacing of an even grid of this size, and not so far as to paint a missing cap. */
function nearbyDeg({ positions }: HrtfView): number {
  const spacingDeg =
    Math.sqrt((4 * Math.PI) / distinctDirections(positions).indices.length) / RADIANS_PER_DEGREE
  return Math.min(23, Math.max(10.5, spacingDeg))
}
