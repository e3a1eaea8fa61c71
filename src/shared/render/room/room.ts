import { dbToGain } from '../../dsp/decibels'
import { resampleResponse } from '../../dsp/resampling/resample'
import { type Direction, wrapAzimuthDeg } from '../../hrtf/direction'
import { nearestIndex } from '../../hrtf/grid'
import { EARS, type HrirPair, type HrtfView, mapEars } from '../../hrtf/hrtf-set'
import type { ChannelDirection } from '../layouts'
import { channelPair, responseAt } from '../renderers/loudspeakers/filters'
import { decayGain, earlySoundOf } from './box'
import { type DiffuseField, diffuseFieldOf, diffuseNoise } from './diffuse'
import { measuredRoomAt } from './measured'
import type { RoomSettings } from './settings'

/** Settings, with the measured responses that they name, if any. */
export interface Room {
  readonly settings: RoomSettings
  readonly measured: HrtfView | null
}

/** A head's pose: where a direction in the room lies as seen from the head. */
export type ToHead = (direction: Direction) => Direction

/** A view at the rate of the room, with what has been worked out from it. */
interface Prepared extends Pick<HrtfView, 'sampleRateHz' | 'positions' | 'taps' | 'pair'> {
  field?: DiffuseField
}

/** About how far into a set's responses the sound arrives. The tail waits as long. */
const ONSET_SECONDS = 0.001
const MOST_KEPT_PAIRS = 2000

const preparedViews = new WeakMap<HrtfView, Prepared>()

function prepare(view: HrtfView, sampleRateHz: number): Prepared {
  const known = preparedViews.get(view)
  if (known?.sampleRateHz === sampleRateHz) return known
  const kept = new Map<number, HrirPair>()
  const pair = (index: number): HrirPair => {
    const found = kept.get(index)
    if (found) return found
    const ears = view.pair(index)
    const made = mapEars((ear) => resampleResponse(ears[ear], view.sampleRateHz, sampleRateHz))
    if (kept.size === MOST_KEPT_PAIRS) kept.clear()
    kept.set(index, made)
    return made
  }
  const prepared = { sampleRateHz, positions: view.positions, taps: pair(0).left.length, pair }
  preparedViews.set(view, prepared)
  return prepared
}

/** By direction and not by channel, so that playback, tests, grades and exports meet the same room. */
function seedOf({ azimuthDeg, elevationDeg }: Direction): number {
  return Math.round(10 * wrapAzimuthDeg(azimuthDeg)) + 3601 * Math.round(10 * (elevationDeg + 90))
}

function boxRoomAt(
  view: HrtfView,
  direction: Direction,
  settings: RoomSettings,
  rateHz: number,
  toHead: ToHead,
): HrirPair {
  const set = prepare(view, rateHz)
  const { reflections, tailStartSeconds, energyPerSecond } = earlySoundOf(settings, direction)
  const { decaySeconds } = settings
  const tailStart = Math.round(tailStartSeconds * rateHz)
  const tailEnd = Math.max(tailStart, Math.round(decaySeconds * rateHz))
  const lead = Math.round((view.addedDelayFrames / view.sampleRateHz + ONSET_SECONDS) * rateHz)
  const room = mapEars(() => new Float64Array(Math.max(tailStart + set.taps, lead + tailEnd)))
  for (const reflection of reflections) {
    const pair = set.pair(nearestIndex(set.positions, toHead(reflection.direction)))
    const delay = Math.round(reflection.delaySeconds * rateHz)
    for (const ear of EARS) {
      const [from, into] = [pair[ear], room[ear]]
      for (let tap = 0; tap < from.length; tap++) into[delay + tap] += reflection.gain * from[tap]
    }
  }
  const noise = diffuseNoise((set.field ??= diffuseFieldOf(set)), tailEnd, seedOf(direction))
  const step = decayGain(1 / rateHz, decaySeconds)
  let gain = Math.sqrt(energyPerSecond / rateHz) * decayGain(tailStartSeconds, decaySeconds)
  for (let frame = tailStart; frame < tailEnd; frame++, gain *= step) {
    room.left[lead + frame] += gain * noise.left[frame]
    room.right[lead + frame] += gain * noise.right[frame]
  }
  return room
}

/**
 * What the room adds to one loudspeaker's direct sound, at the set's own level and timing. The same arguments give the
 * same samples. Reflections take the nearest measured direction and the nearest sample. A diffuse tail does not turn.
 */
export function roomAt(
  view: HrtfView,
  direction: Direction,
  { settings, measured }: Room,
  rateHz: number,
  toHead: ToHead = (same): Direction => same,
): HrirPair {
  let room: HrirPair
  if (measured) {
    const turned = toHead(direction)
    room = measuredRoomAt(measured, turned, responseAt(view, turned, rateHz), rateHz)
  } else room = boxRoomAt(view, direction, settings, rateHz, toHead)
  const amount = dbToGain(settings.amountDb)
  for (const taps of [room.left, room.right]) for (let tap = 0; tap < taps.length; tap++) taps[tap] *= amount
  return room
}

/** `roomAt` for each channel, null for LFE. */
export function roomPairs(
  view: HrtfView,
  directions: readonly (ChannelDirection | null)[],
  room: Room,
  rateHz: number,
  toHead?: ToHead,
): (HrirPair | null)[] {
  return directions.map(
    (direction) => direction && channelPair(direction, (each) => roomAt(view, each, room, rateHz, toHead)),
  )
}

export function addPairs(first: HrirPair, second: HrirPair): HrirPair {
  return mapEars((ear) => {
    const [sum, added] = [new Float64Array(Math.max(first[ear].length, second[ear].length)), second[ear]]
    sum.set(first[ear])
    for (let tap = 0; tap < added.length; tap++) sum[tap] += added[tap]
    return sum
  })
}

/** The direct sound and the room together. */
export function pairInRoom(view: HrtfView, direction: Direction, room: Room, rateHz: number): HrirPair {
  return addPairs(responseAt(view, direction, rateHz), roomAt(view, direction, room, rateHz))
}
