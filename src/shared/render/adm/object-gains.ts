import { RADIANS_PER_DEGREE } from '../../hrtf/direction'
import { minus, plus, scaled } from '../../hrtf/vector'
import { CartesianPanner } from './cartesian-panner'
import { type Gains, LOUDSPEAKERS, noGains, PANNED, type Point, pointOf, powerSum } from './loudspeakers'
import { panPolarExtent, rightOf } from './polar-extent'

/** What an object's block says of where it is. */
export interface ObjectPlace {
  readonly cartesian: boolean
  /** X, Y and Z, or azimuth and elevation in degrees and distance. */
  readonly position: Point
  /** Cartesian: 0 to 1 along X, Z and Y. Polar: degrees, but for depth. */
  readonly width: number
  readonly height: number
  readonly depth: number
  /** `channelLock`: it snaps to a loudspeaker that is within this distance. */
  readonly lockDistance?: number
  /** `range` is along X, or in degrees. */
  readonly divergence?: { readonly value: number; readonly range: number }
  /** `zoneExclusion`, as a bit for each of `LOUDSPEAKERS`. */
  readonly excluded?: number
}

const TIE = 1e-5
const panners = new Map<number, CartesianPanner>()

const isIn = (mask: number, channel: number): boolean => (mask & (1 << channel)) !== 0
const inRoom = (value: number): number => Math.max(-1, Math.min(1, value))

/** The side row goes whole if either of its ends does. Excluding every loudspeaker excludes none. */
function pannerWithout(excluded: number): CartesianPanner {
  const known = panners.get(excluded)
  if (known) return known
  const isSide = (channel: number): boolean => LOUDSPEAKERS[channel].inRoom[1] === 0
  const losesSides = PANNED.some((channel) => isSide(channel) && isIn(excluded, channel))
  const left = PANNED.filter((channel) => !isIn(excluded, channel) && !(losesSides && isSide(channel)))
  const panner = new CartesianPanner(left.length > 0 ? left : PANNED)
  panners.set(excluded, panner)
  return panner
}

/** Orders by the first key that differs. */
function compare(first: readonly number[], second: readonly number[]): number {
  const at = first.findIndex((key, each) => Math.abs(key - second[each]) > TIE)
  return at < 0 ? 0 : first[at] - second[at]
}

function lockedPlace(
  place: Point,
  reach: number,
  channels: readonly number[],
  cartesian: boolean,
): Point | null {
  const weights = cartesian ? [1 / 16, 4, 32] : [1, 1, 1]
  const candidates = channels.flatMap((channel) => {
    const { azimuthDeg, elevationDeg, ...places } = LOUDSPEAKERS[channel]
    const at = cartesian ? places.inRoom : places.onSphere
    const offset = minus(at, place)
    const weighted = Math.sqrt(offset.reduce((sum, each, axis) => sum + weights[axis] * each * each, 0))
    const keys = [weighted, elevationDeg, Math.abs(azimuthDeg), azimuthDeg]
    return Math.hypot(...offset) < reach + TIE ? { at, keys } : []
  })
  return candidates.sort((first, second) => compare(first.keys, second.keys))[0]?.at ?? null
}

/** `pan` takes a side: −1, 0 or 1. */
function diverged(value: number, pan: (side: number) => Gains): Gains {
  if (value === 0) return pan(0)
  return powerSum([-1, 0, 1].map((side) => [(side === 0 ? 1 - value : value) / (1 + value), pan(side)]))
}

function cartesianGains({ position, width, height, depth, ...rest }: ObjectPlace): Gains {
  const panner = pannerWithout(rest.excluded ?? 0)
  const given: Point = [inRoom(position[0]), inRoom(position[1]), inRoom(position[2])]
  const locked =
    rest.lockDistance === undefined ? null : lockedPlace(given, rest.lockDistance, panner.channels, true)
  const [x, y, z] = locked ?? given
  return diverged(rest.divergence?.value ?? 0, (side) => {
    const place: Point = [inRoom(x + side * (rest.divergence?.range ?? 0)), y, z]
    return width + height + depth === 0 ? panner.point(place) : panner.sized(place, [width, depth, height])
  })
}

/** An excluded loudspeaker's power goes to the nearest others, in its own layer and half of the room if it can. */
function avoiding(excluded: number, gains: Gains): Gains {
  const left = PANNED.filter((channel) => !isIn(excluded, channel))
  if (left.length === 0 || left.length === PANNED.length) return gains
  const half = (y: number): number => (Math.abs(y) < TIE ? 0 : Math.sign(y))
  const powers = noGains()
  for (const channel of PANNED) {
    const from = LOUDSPEAKERS[channel].onSphere
    const keys = left.map((other) => {
      const to = LOUDSPEAKERS[other].onSphere
      const offset = minus(to, from)
      return [
        Math.abs(offset[2]),
        Math.abs(half(to[1]) - half(from[1])),
        Math.hypot(...offset),
        Math.abs(offset[1]),
      ]
    })
    const [best] = [...keys].sort(compare)
    const heirs = left.filter((_, at) => compare(keys[at], best) === 0)
    for (const heir of heirs) powers[heir] += gains[channel] ** 2 / heirs.length
  }
  return powers.map(Math.sqrt)
}

function polarGains(block: ObjectPlace): Gains {
  const { position, lockDistance, divergence } = block
  const locked =
    lockDistance === undefined ? null : lockedPlace(pointOf(...position), lockDistance, PANNED, false)
  const distance = locked ? 1 : position[2]
  const direction = locked ?? (distance < 1e-10 ? pointOf(0, 0) : pointOf(position[0], position[1]))
  const gains = diverged(divergence?.value ?? 0, (side) => {
    const angle = side * (divergence?.range ?? 0) * RADIANS_PER_DEGREE
    const turned = plus(scaled(direction, Math.cos(angle)), scaled(rightOf(direction), Math.sin(angle)))
    return panPolarExtent(turned, distance, block)
  })
  return block.excluded ? avoiding(block.excluded, gains) : gains
}

/** An object's gains on 7.1.4, by ITU-R BS.2127. They have unit power. */
export function objectGains(place: ObjectPlace): Gains {
  return place.cartesian ? cartesianGains(place) : polarGains(place)
}
