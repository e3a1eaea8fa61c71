import {
  RADIANS_PER_DEGREE,
  signedAzimuthDeg,
  toDirection,
  toVector,
  wrapAzimuthDeg,
  type Vector,
} from '../../../shared/hrtf/direction'
import type { Position } from '../../../shared/hrtf/hrtf-set'
import { cross, dot, minus, plus, scaled } from '../../../shared/hrtf/vector'
import { Refusal } from '../../../shared/refusal'
import type { SofaFile } from './variable'
import { isRealValue } from './limits'
import { refuseContent, type Shape } from './shape'

interface Coordinates {
  readonly spherical: boolean
  /** True where each measurement has its own row. */
  readonly varies: boolean
  position(index: number, emitter?: number): Position
  vector(index: number, emitter?: number): Vector
}

type Axes = readonly [ahead: Vector, left: Vector, up: Vector]

const ORIGIN: Vector = [0, 0, 0]
const AHEAD: Vector = [1, 0, 0]
const UP: Vector = [0, 0, 1]
const TINY = 1e-9

/**
 * Where each source is as the listener sees it. For a listener at the origin who looks ahead, angles that are
 * in range come back bit for bit. A radius of 0, which some files use for "unknown", becomes the others' median.
 */
export function readPositions(file: SofaFile, shape: Shape): Position[] {
  const { measurements: count, emitters, directions } = shape
  const sources = readCoordinates(file, 'SourcePosition', count)
  if (!sources) throw new Refusal(`${file.path} has no SourcePosition, so its directions are unknown.`)
  const headAxesAt = readAxes(file, 'Listener', count)
  const offsetAt = readEmitterOffsets(file, shape)
  // A free-field grid in spherical coordinates is centred on the head, wherever the rig says that the head was.
  const centred =
    sources.spherical && sources.varies && /FreeField/.test(file.attributes['SOFAConventions'] ?? '')
  const listener = centred ? undefined : readCoordinates(file, 'ListenerPosition', count)

  const positions = Array.from({ length: directions }, (_, direction): Position => {
    const index = Math.floor(direction / emitters)
    const origin = listener?.vector(index) ?? ORIGIN
    const axes = headAxesAt(index)
    const emitter = offsetAt(index, direction % emitters)
    const isOffset = Math.hypot(...emitter) >= TINY
    if (!axes && !isOffset && Math.hypot(...origin) < TINY) return sources.position(index)
    // A lone spherical source keeps its direction when its radius is unknown.
    const isBare = sources.spherical && !isOffset && sources.position(index).radiusM === 0
    const source = isBare ? toVector(sources.position(index)) : sources.vector(index)
    const offset = minus(plus(source, emitter), origin)
    return positionOf(axes ? [dot(offset, axes[0]), dot(offset, axes[1]), dot(offset, axes[2])] : offset)
  })

  const radii = positions.map(({ radiusM }) => radiusM).filter((radiusM) => radiusM > 0)
  const medianM = radii.sort((a, b) => a - b)[radii.length >> 1] ?? 1
  return positions.map((position) => (position.radiusM > 0 ? position : { ...position, radiusM: medianM }))
}

/** Emitters are placed in the source's own frame. The offsets come back in the room's. */
function readEmitterOffsets(
  file: SofaFile,
  { measurements, emitters, emitterAxis }: Shape,
): (index: number, emitter: number) => Vector {
  if (!emitterAxis) return () => ORIGIN
  const places = readCoordinates(file, 'EmitterPosition', measurements, false, emitters)
  if (!places && emitters > 1)
    throw refuseContent(
      file,
      `has ${emitters} emitters but no EmitterPosition, so their directions are unknown`,
    )
  const axesAt = readAxes(file, 'Source', measurements)
  return (index, emitter) => {
    const [x, y, z] = places?.vector(index, emitter) ?? ORIGIN
    const axes = axesAt(index)
    return axes ? plus(plus(scaled(axes[0], x), scaled(axes[1], y)), scaled(axes[2], z)) : [x, y, z]
  }
}

function readAxes(
  file: SofaFile,
  owner: 'Listener' | 'Source',
  count: number,
): (index: number) => Axes | undefined {
  const view = readCoordinates(file, `${owner}View`, count)
  const up = readCoordinates(file, `${owner}Up`, count, view?.spherical)
  const unit = (from: Coordinates | undefined, index: number): Vector | undefined =>
    from?.spherical ? toVector(from.position(index)) : from?.vector(index)
  return (index) => {
    const ahead = unit(view, index) ?? AHEAD
    const top = unit(up, index) ?? UP
    // Writers leave the cartesian default of 0, 0, 1 beside a spherical view, where it would mean "ahead".
    const isDefault = up?.spherical && top[0] === 1 && Math.hypot(ahead[0], ahead[1]) > TINY
    return axesOf(ahead, isDefault ? UP : top)
  }
}

/** The variable is M × C, or with `emitters` E × C × M. Either way M may be 1. */
function readCoordinates(
  file: SofaFile,
  name: string,
  count: number,
  sphericalByDefault = name === 'SourcePosition',
  emitters?: number,
): Coordinates | undefined {
  const variable = file.variable(name)
  if (!variable || variable.size === 0) return undefined
  const { shape, size } = variable
  const fixedSize = 3 * (emitters ?? 1)
  const varies = size === fixedSize * count && shape[emitters ? 2 : 0] === count
  if (!varies && size !== fixedSize) {
    const of = emitters ? ` of ${emitters} emitters` : ''
    throw refuseContent(file, `has ${count} measurements${of}, but its ${name} is ${shape.join(' × ')}`)
  }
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

  const row = (index: number, emitter: number): Vector => {
    const at = varies ? index : 0
    const step = emitters && varies ? count : 1
    const start = emitters ? 3 * emitter * step + at : 3 * at
    return [values[start], values[start + step], values[start + 2 * step]]
  }
  const position = (index: number, emitter = 0): Position => {
    const [azimuth, elevation, radiusM] = row(index, emitter)
    return spherical
      ? inRange(azimuth * degreesPerUnit, elevation * degreesPerUnit, radiusM)
      : positionOf(row(index, emitter))
  }
  const vector = (index: number, emitter = 0): Vector => {
    if (!spherical) return row(index, emitter)
    const point = position(index, emitter)
    return scaled(toVector(point), point.radiusM)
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

/** Ahead, left and up. Undefined where they are the room's own, or the file's vectors span no frame. */
function axesOf(view: Vector, up: Vector): Axes | undefined {
  const across = cross(Math.hypot(...up) < TINY ? UP : up, view)
  if (Math.hypot(...across) < TINY) return undefined
  const ahead = scaled(view, 1 / Math.hypot(...view))
  const left = scaled(across, 1 / Math.hypot(...across))
  return ahead[0] === 1 && left[1] === 1 ? undefined : [ahead, left, cross(ahead, left)]
}
