import {
  RADIANS_PER_DEGREE,
  signedAzimuthDeg,
  toDirection,
  toVector,
  wrapAzimuthDeg,
  type Vector,
} from '../../shared/hrtf/direction'
import type { Position } from '../../shared/hrtf/hrtf-set'
import { Refusal } from '../../shared/refusal'
import type { SofaFile } from './sofa-hdf5'
import { isRealValue } from './sofa-limits'

interface Coordinates {
  readonly spherical: boolean
  /** True where each measurement has its own row. */
  readonly varies: boolean
  position(index: number): Position
  vector(index: number): Vector
}

const ORIGIN: Vector = [0, 0, 0]
const AHEAD: Vector = [1, 0, 0]
const UP: Vector = [0, 0, 1]
const TINY = 1e-9

/**
 * Where each source is as the listener sees it. For a listener at the origin who looks ahead, angles that are
 * in range come back bit for bit. A radius of 0, which some files use for "unknown", becomes the others' median.
 */
export function readPositions(file: SofaFile, count: number): Position[] {
  const sources = readCoordinates(file, 'SourcePosition', count)
  if (!sources) throw new Refusal(`${file.path} has no SourcePosition, so its directions are unknown.`)
  const view = readCoordinates(file, 'ListenerView', count)
  const up = readCoordinates(file, 'ListenerUp', count, view?.spherical)
  // A free-field grid in spherical coordinates is centred on the head, wherever the rig says that the head was.
  const centred =
    sources.spherical && sources.varies && /FreeField/.test(file.attributes['SOFAConventions'] ?? '')
  const listener = centred ? undefined : readCoordinates(file, 'ListenerPosition', count)

  const positions = Array.from({ length: count }, (_, index): Position => {
    const origin = listener?.vector(index) ?? ORIGIN
    const axes = headAxes(view?.vector(index) ?? AHEAD, up?.vector(index) ?? UP)
    if (!axes && Math.hypot(...origin) < TINY) return sources.position(index)
    const offset = subtract(sources.vector(index), origin)
    return positionOf(axes ? [dot(offset, axes[0]), dot(offset, axes[1]), dot(offset, axes[2])] : offset)
  })

  const radii = positions.map(({ radiusM }) => radiusM).filter((radiusM) => radiusM > 0)
  const medianM = radii.sort((a, b) => a - b)[radii.length >> 1] ?? 1
  return positions.map((position) => (position.radiusM > 0 ? position : { ...position, radiusM: medianM }))
}

function readCoordinates(
  file: SofaFile,
  name: string,
  count: number,
  sphericalByDefault = name === 'SourcePosition',
): Coordinates | undefined {
  const variable = file.variable(name)
  if (!variable || variable.size === 0) return undefined
  const { shape, size } = variable
  const varies = size === 3 * count && shape[0] === count
  if (!varies && size !== 3)
    throw new Refusal(`${file.path} has ${count} measurements, but its ${name} is ${shape.join(' × ')}.`)
  const values = variable.values()
  if (!values.every(isRealValue)) throw new Refusal(`${file.path} has a ${name} that is not a finite number.`)

  const type = variable.attribute('Type').trim().toLowerCase()
  const units = variable.attribute('Units').trim().toLowerCase()
  if (!['', 'spherical', 'cartesian'].includes(type))
    throw new Refusal(
      `${file.path} has a ${name} of type ${JSON.stringify(type)}; Auricle reads spherical and cartesian.`,
    )
  const spherical = type ? type === 'spherical' : units ? /^(deg|rad)/.test(units) : sphericalByDefault
  const degreesPerUnit = units.startsWith('rad') ? 1 / RADIANS_PER_DEGREE : 1

  const row = (index: number): Vector => {
    const start = varies ? 3 * index : 0
    return [values[start], values[start + 1], values[start + 2]]
  }
  const position = (index: number): Position => {
    const [azimuth, elevation, radiusM] = row(index)
    return spherical
      ? inRange(azimuth * degreesPerUnit, elevation * degreesPerUnit, radiusM)
      : positionOf(row(index))
  }
  const vector = (index: number): Vector => {
    if (!spherical) return row(index)
    const point = position(index)
    // A spherical point keeps its direction when its radius is unknown, but a listener at radius 0 is at the origin.
    return scale(toVector(point), point.radiusM || (name === 'SourcePosition' ? 1 : 0))
  }
  return { spherical, varies, position, vector }
}

/** An elevation of 270° is straight down, and one of 120° has passed overhead. */
function inRange(azimuthDeg: number, elevationDeg: number, radiusM: number): Position {
  const signedDeg = Math.abs(elevationDeg) <= 90 ? elevationDeg : signedAzimuthDeg(elevationDeg)
  const overPole = Math.abs(signedDeg) > 90
  return {
    azimuthDeg: wrapAzimuthDeg(overPole ? azimuthDeg + 180 : azimuthDeg),
    elevationDeg: overPole ? Math.sign(signedDeg) * 180 - signedDeg : signedDeg,
    radiusM,
  }
}

function positionOf(vector: Vector): Position {
  return { ...toDirection(vector), radiusM: Math.hypot(...vector) }
}

/** The head's ahead, left and up. Undefined where they are the room's own, or the file's vectors span no frame. */
function headAxes(view: Vector, up: Vector): [Vector, Vector, Vector] | undefined {
  const across = cross(Math.hypot(...up) < TINY ? UP : up, view)
  if (Math.hypot(...across) < TINY) return undefined
  const ahead = scale(view, 1 / Math.hypot(...view))
  const left = scale(across, 1 / Math.hypot(...across))
  return ahead[0] === 1 && left[1] === 1 ? undefined : [ahead, left, cross(ahead, left)]
}

function scale([x, y, z]: Vector, factor: number): Vector {
  return [x * factor, y * factor, z * factor]
}

function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
