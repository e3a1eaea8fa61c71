import { minus } from '../../hrtf/vector'
import { harmonicsAt, orderOfChannel } from '../ambisonics/harmonics'
import {
  channelOf,
  type Gains,
  isWithinArc,
  LFE,
  LOUDSPEAKERS,
  noGains,
  PANNED,
  type Point,
  pointOf,
} from './loudspeakers'
import { objectGains } from './object-gains'
import { virtualSources } from './polar-extent'

/** A channel of the type DirectSpeakers. */
export interface BedChannel {
  readonly labels: readonly string[]
  readonly lowPassHz: number | null
  /** Null where the file gives only a label. */
  readonly place: {
    readonly cartesian: boolean
    readonly position: Point
    readonly least: Point
    readonly most: Point
  } | null
}

/** The common definitions' packs that are layouts of BS.2051, and those of them with two LFE channels. */
const STANDARD_PACK = /^AP_000100(0[1-5789CF]|1[07])$/
const TWO_LFE_PACK = /^AP_0001000[79]$/

/** Where a standard layout's channel goes, in equal shares, if 7.1.4 lacks it. ± is the channel's own side. */
const FOLDS: Readonly<Partial<Record<string, readonly string[]>>> = {
  'M±060': ['M±030', 'M±090'],
  'M±110': ['M±135'],
  'M±180': ['M+135', 'M-135'],
  'U±000': ['U+045', 'U-045'],
  'U±030': ['U±045'],
  'U±090': ['U±045', 'U±135'],
  'U±110': ['U±135'],
  'U±180': ['U+135', 'U-135'],
  'UH±180': ['U+135', 'U-135'],
  'T±000': ['U+045', 'U-045', 'U+135', 'U-135'],
  'B±000': ['M+000'],
  'B±045': ['M±030'],
}

function only(channels: readonly number[], gain = 1): Gains {
  return noGains().map((_, channel) => (channels.includes(channel) ? gain / Math.sqrt(channels.length) : 0))
}

/** The one loudspeaker that is nearest within the channel's bounds. */
function withinBounds({ cartesian, position, least, most }: NonNullable<BedChannel['place']>): number | null {
  const isBetween = (value: number, axis: number): boolean =>
    value > least[axis] - 1e-5 && value < most[axis] + 1e-5
  const [first, second] = PANNED.flatMap((channel) => {
    const { azimuthDeg, elevationDeg, inRoom, onSphere } = LOUDSPEAKERS[channel]
    const fits = cartesian
      ? inRoom.every(isBetween)
      : isWithinArc(azimuthDeg, least[0], most[0]) && isBetween(elevationDeg, 1) && isBetween(1, 2)
    const offset = cartesian ? minus(inRoom, position) : minus(onSphere, pointOf(...position))
    return fits ? { channel, distance: Math.hypot(...offset) } : []
  }).sort((a, b) => a.distance - b.distance)
  return first && !(second && second.distance - first.distance < 1e-5) ? first.channel : null
}

/**
 * By ITU-R BS.2127: a label decides, then the bounds, and otherwise the channel is panned. Unlike there, Dolby's
 * RC_LFE is LFE. Null if nothing says where it is.
 */
export function bedGains({ labels: given, lowPassHz, place }: BedChannel, packId: string): Gains | null {
  const labels = given.map((label) => label.replace(/^urn:itu:bs:2051:\d+:speaker:/, ''))
  if ((lowPassHz !== null && lowPassHz <= 200) || labels.some((label) => /^(RC_)?LFE[12LR]?$/i.test(label)))
    return only([LFE], TWO_LFE_PACK.test(packId) ? Math.SQRT1_2 : 1)
  const named = labels.map(channelOf).find((channel) => channel >= 0)
  if (named !== undefined) return only([named])
  const fold = STANDARD_PACK.test(packId) && labels.length > 0 && FOLDS[labels[0].replace(/[+-]/, '±')]
  if (fold)
    return only(fold.map((label) => channelOf(label.replace('±', labels[0].includes('-') ? '-' : '+'))))
  if (!place) return null
  const near = withinBounds(place)
  if (near !== null) return only([near])
  const { cartesian, position } = place
  const onSphere: Point = [position[0], position[1], 1]
  return objectGains({ cartesian, position: cartesian ? position : onSphere, width: 0, height: 0, depth: 0 })
}

/**
 * The gains of each of these AmbiX channels, by AllRAD (Zotter and Frank, 2012) as BS.2127 uses it: a plane wave has
 * unit power on average.
 */
export function sceneGains(channels: readonly number[]): Gains[] {
  const order = orderOfChannel(Math.max(...channels))
  const decoder = channels.map(noGains)
  for (const { direction, gains } of virtualSources()) {
    const harmonics = harmonicsAt([direction[1], -direction[0], direction[2]], order)
    channels.forEach((channel, row) => {
      const weight = (2 * orderOfChannel(channel) + 1) * harmonics[channel]
      for (const to of PANNED) decoder[row][to] += weight * gains[to]
    })
  }
  let power = 0
  decoder.forEach((gains, row) => {
    for (const gain of gains) power += gain ** 2 / (2 * orderOfChannel(channels[row]) + 1)
  })
  return decoder.map((gains) => gains.map((gain) => gain / Math.sqrt(power)))
}
