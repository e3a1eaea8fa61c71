import { channelsOfOrder } from '../ambisonics/harmonics'
import type { Channel } from '../layouts'

/** A channel's gain into the left and the right of the downmix. */
export type DownmixGains = readonly [left: number, right: number]

const HALF_POWER = Math.SQRT1_2

/** A standard channel keeps its role wherever its loudspeaker is dragged. Any other goes by where it stands. */
const AZIMUTHS_DEG = new Map(
  Object.entries({ FL: 30, FR: -30, FC: 0, FLC: 15, FRC: -15, SL: 90, SR: -90, BL: 135, BR: -135, BC: 180 }),
)

function placeOf({
  label,
  direction,
  off,
}: Channel): { sideDeg: number; left: boolean; raised: boolean } | null {
  if (!direction || off) return null
  const standardDeg = AZIMUTHS_DEG.get(label)
  const turnDeg = (((standardDeg ?? direction.azimuthDeg) % 360) + 360) % 360
  return {
    sideDeg: Math.min(turnDeg, 360 - turnDeg),
    left: turnDeg < 180,
    raised: standardDeg === undefined && Math.abs(direction.elevationDeg) >= 30,
  }
}

function downmixGainsOf(channel: Channel): DownmixGains {
  const place = placeOf(channel)
  if (!place) return [0, 0]
  const gain = place.raised || place.sideDeg > 60 ? HALF_POWER : 1
  if (place.sideDeg < 5 || place.sideDeg > 175) return [gain * HALF_POWER, gain * HALF_POWER]
  return place.left ? [gain, 0] : [0, gain]
}

/**
 * ITU-R BS.775's stereo downmix: each side is its front, with the centre and its surrounds 3 dB down and no LFE.
 * The standard has no heights, which count as surrounds here. One gain makes it as loud as the loudspeakers are,
 * with their `trims`, when every channel carries its own pink noise.
 */
export function downmixOf(channels: readonly Channel[], trims: readonly number[] = []): DownmixGains[] {
  const gains = channels.map(downmixGainsOf)
  const power = gains.reduce((sum, [left, right]) => sum + left ** 2 + right ** 2, 0)
  const wanted = channels.reduce(
    (sum, channel, at) => sum + (placeOf(channel) ? (trims[at] ?? 1) ** 2 : 0),
    0,
  )
  const match = power > 0 ? Math.sqrt(wanted / power) : 0
  return gains.map(([left, right]) => [match * left, match * right])
}

/** AmbiX as two cardioids that face left and right. A sound on the horizon keeps its power on average. */
export function fieldDownmixOf(order: number): DownmixGains[] {
  const gain = Math.sqrt(1 / 3)
  return Array.from({ length: channelsOfOrder(order) }, (_, acn) =>
    acn > 1 ? [0, 0] : [gain, acn === 0 ? gain : -gain],
  )
}

/** ITU-R BS.1770's weights: 1.41 from 60° to 120° at ear height, which takes in the surrounds of 5.1. */
export function loudnessWeightsOf(channels: readonly Channel[]): number[] {
  const hasSides = channels.some(({ label }) => label === 'SL' || label === 'SR')
  return channels.map((channel) => {
    const place = placeOf(channel)
    if (!place) return 0
    const isSurround = !hasSides && (channel.label === 'BL' || channel.label === 'BR')
    return isSurround || (!place.raised && place.sideDeg >= 60 && place.sideDeg <= 120) ? 1.41 : 1
  })
}

export interface MonoGains {
  readonly intoSum: number
  readonly fromSum: number
}

/** The mean of the downmix's two sides goes to FL and FR, or without those to the loudspeaker nearest the front. */
export function monoGainsOf(channels: readonly Channel[]): MonoGains[] {
  const pair = ['FL', 'FR'].map((name) => channels.findIndex(({ label, off }) => label === name && !off))
  const sidesDeg = channels.map((channel) => placeOf(channel)?.sideDeg ?? Infinity)
  const outlets = pair.includes(-1) ? [sidesDeg.indexOf(Math.min(...sidesDeg))] : pair
  return channels.map((channel, at) => {
    const [left, right] = downmixGainsOf(channel)
    return { intoSum: (left + right) / 2, fromSum: outlets.includes(at) ? Math.sqrt(2 / outlets.length) : 0 }
  })
}

/** While any channel is soloed, only soloed channels sound. Mute wins. */
export function silencedOf(channels: readonly { solo: boolean; mute: boolean }[]): boolean[] {
  const anySolo = channels.some(({ solo }) => solo)
  return channels.map(({ solo, mute }) => mute || (anySolo && !solo))
}
