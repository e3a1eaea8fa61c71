import type { BedChannel } from '../../../shared/render/adm/bed-gains'
import { isWithinArc, LOUDSPEAKERS, type Point } from '../../../shared/render/adm/loudspeakers'
import type { Block } from '../../../shared/render/adm/master'
import type { ObjectPlace } from '../../../shared/render/adm/object-gains'
import {
  AdmFault,
  childOf,
  childrenOf,
  type Element,
  flagOf,
  gainOf,
  numberOf,
  quoted,
  secondsOf,
} from './xml'

const COORDINATES = ['X', 'Y', 'Z', 'azimuth', 'elevation', 'distance']

/** Each of `COORDINATES`, where the block gives it with this bound. */
function coordinatesOf({ children }: Element, bound?: string): (number | undefined)[] {
  const values = new Array<number | undefined>(COORDINATES.length)
  for (const { name, attributes, text } of children) {
    if (name !== 'position' || attributes.bound !== bound) continue
    const coordinate = attributes.coordinate ?? ''
    const axis = COORDINATES.indexOf(coordinate)
    if (axis < 0) throw new AdmFault(`a position has the coordinate ${quoted(coordinate)}`)
    const limit = coordinate === 'elevation' ? 90 : 1e6
    values[axis] = numberOf(text, coordinate, coordinate === 'distance' ? 0 : -limit, limit)
  }
  return values
}

/** The coordinates tell which kind it is, since writers leave out the `cartesian` flag. */
function positionOf(block: Element): { cartesian: boolean; position: Point } | null {
  const [x, y, z, azimuth, elevation, distance] = coordinatesOf(block)
  const [isCartesian, isPolar] = [
    (x ?? y ?? z) !== undefined,
    (azimuth ?? elevation ?? distance) !== undefined,
  ]
  if (!isCartesian && !isPolar) return null
  if (!isPolar && x !== undefined && y !== undefined) return { cartesian: true, position: [x, y, z ?? 0] }
  if (!isCartesian && azimuth !== undefined && elevation !== undefined)
    return { cartesian: false, position: [azimuth, elevation, distance ?? 1] }
  throw new AdmFault('a position needs either X and Y, or azimuth and elevation')
}

/** A block with its times and gain. It takes effect at once. */
export function fixedBlock(block: Element, place: Block['place']): Block {
  const { rtime, duration } = block.attributes
  return {
    startSeconds: rtime === undefined ? 0 : secondsOf(rtime, "a block's rtime"),
    seconds: duration === undefined ? Infinity : secondsOf(duration, "a block's duration"),
    rampSeconds: 0,
    gain: gainOf(childOf(block, 'gain')),
    diffuse: 0,
    place,
    panned: null,
  }
}

function excludedBy({ children }: Element): number {
  let mask = 0
  for (const { attributes } of children) {
    const limit = (name: string): number => numberOf(attributes[name] ?? '', `a zone's ${name}`)
    const limits = ('minAzimuth' in attributes ? ['Azimuth', 'Elevation'] : ['X', 'Y', 'Z']).map((axis) => [
      limit(`min${axis}`),
      limit(`max${axis}`),
    ])
    const isBetween = (value: number, axis: number): boolean =>
      value > limits[axis][0] - 1e-6 && value < limits[axis][1] + 1e-6
    LOUDSPEAKERS.forEach(({ azimuthDeg, elevationDeg, onSphere }, channel) => {
      const isInside =
        limits.length === 3
          ? onSphere.every(isBetween)
          : isWithinArc(azimuthDeg, limits[0][0], limits[0][1]) && isBetween(elevationDeg, 1)
      if (isInside) mask |= 1 << channel
    })
  }
  return mask
}

function rampSecondsOf(jump: Element): number {
  if (!flagOf(jump)) return Infinity
  const length = jump.attributes.interpolationLength ?? '0'
  return /[:S]/.test(length)
    ? secondsOf(length, 'interpolationLength')
    : numberOf(length, 'interpolationLength', 0)
}

type Writable<Type> = { -readonly [Key in keyof Type]: Type[Key] }

export function parseObjectBlock(element: Element): Block {
  const given = positionOf(element)
  if (!given) throw new AdmFault('a block has no position')
  const { cartesian, position } = given
  const place: Writable<ObjectPlace> = { cartesian, position, width: 0, height: 0, depth: 0 }
  const block: Writable<Block> = fixedBlock(element, place)
  block.rampSeconds = Infinity
  for (const child of element.children) {
    const { name, text, attributes } = child
    if (name === 'width' || name === 'height' || name === 'depth') place[name] = numberOf(text, name, 0, 360)
    else if (name === 'diffuse') block.diffuse = numberOf(text, name, 0, 1)
    else if (name === 'jumpPosition') block.rampSeconds = rampSecondsOf(child)
    else if (name === 'zoneExclusion') place.excluded = excludedBy(child)
    else if (name === 'channelLock' && flagOf(child))
      place.lockDistance = attributes.maxDistance
        ? numberOf(attributes.maxDistance, 'maxDistance', 0)
        : Infinity
    else if (name === 'objectDivergence') {
      const range = cartesian ? (attributes.positionRange ?? '0') : (attributes.azimuthRange ?? '45')
      place.divergence = {
        value: numberOf(text, name, 0, 1),
        range: numberOf(range, "a divergence's range", 0, 180),
      }
    }
  }
  return block
}

export function parseBedBlock(block: Element, channel: Element): BedChannel {
  const given = positionOf(block)
  const boundOf = (bound: string, { cartesian, position }: NonNullable<typeof given>): Point => {
    const [first, second, third] = coordinatesOf(block, bound).slice(cartesian ? 0 : 3)
    return [first ?? position[0], second ?? position[1], third ?? position[2]]
  }
  const lowPass = childrenOf(channel, 'frequency').find(
    ({ attributes }) => attributes.typeDefinition === 'lowPass',
  )
  return {
    labels: childrenOf(block, 'speakerLabel').map(({ text }) => text.trim()),
    lowPassHz: lowPass ? numberOf(lowPass.text, 'a frequency') : null,
    place: given && { ...given, least: boundOf('min', given), most: boundOf('max', given) },
  }
}

export function inOrder(blocks: Block[]): Block[] {
  return blocks.sort((first, second) => first.startSeconds - second.startSeconds)
}
