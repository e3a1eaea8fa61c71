import type { FilterTaps } from '../../dsp/convolution/convolver'
import { addScaled } from '../../dsp/vectors'
import type { Direction } from '../../hrtf/direction'
import { type HrtfView, mapEars } from '../../hrtf/hrtf-set'
import { leadFramesOf } from '../ambisonics/magls'
import { fieldRoomPairs } from '../ambisonics/room'
import { directionsOf, parseLayout } from '../layouts'
import {
  type Level,
  type LoudspeakerFormat,
  loudspeakerPairs,
  matchOf,
} from '../renderers/loudspeakers/filters'
import { AHEAD, type HeadPose, isAhead, seenFrom } from '../tracking/head-pose'
import { addPairs, type Room, roomPairs } from './room'

/** Plain data, ready to play. */
export interface RoomFilters {
  /** One for each channel, null for LFE. The loudness gain and the trims are in them. */
  readonly pairs: readonly (FilterTaps | null)[]
  /** Turns the matched direct sound down by as much as the room adds in loudness. */
  readonly directGain: number
  /** Given where the channels are not loudspeakers: `pairs` is for these, and each sound excites the nearest. */
  readonly directions?: readonly Direction[]
}

/** What a room is designed for. */
export interface RoomFormat extends LoudspeakerFormat {
  /** For placed sounds, whose renderer is this late. */
  readonly placed?: { readonly latencyFrames: number }
}

/** Placed sounds share the reflections of the seven loudspeakers of 7.0, so a room costs the same for any number. */
export function placedRoomFormat(sampleRateHz: number, latencyFrames = 0): RoomFormat {
  return { directions: directionsOf(parseLayout('7.0')), sampleRateHz, placed: { latencyFrames } }
}

/**
 * Returns the filters for any pose of the head. The loudness is matched once, with the head at rest, so that turning
 * never changes the gain.
 */
export function prepareRoomFilters(
  view: HrtfView,
  format: RoomFormat,
  room: Room,
  level: Level = 'matched',
): (head?: HeadPose) => RoomFilters {
  const { directions, sampleRateHz, placed, ambisonicOrder } = format
  const atRest = roomPairs(view, directions, room, sampleRateHz)
  let [loudnessGain, directGain] = [1, 1]
  if (level === 'matched') {
    const direct = loudspeakerPairs(view, directions, sampleRateHz)
    const whole = direct.map((pair, channel) => pair && addPairs(pair, atRest[channel] ?? pair))
    loudnessGain = matchOf(whole, format).loudnessGain
    directGain = loudnessGain / matchOf(direct, format).loudnessGain
  }
  const lead = ambisonicOrder ? Math.ceil(leadFramesOf(view, sampleRateHz)) : (placed?.latencyFrames ?? 0)
  return (head = AHEAD) => {
    const heard = isAhead(head)
      ? atRest
      : roomPairs(view, directions, room, sampleRateHz, (each) => seenFrom(head, each))
    const pairs = heard.map((pair, channel) => {
      const gain = loudnessGain * (format.gains?.[channel] ?? 1)
      return (
        pair &&
        mapEars((ear) => {
          const response = new Float64Array(lead + pair[ear].length)
          addScaled(response.subarray(lead), pair[ear], gain)
          return response
        })
      )
    })
    if (ambisonicOrder) return { pairs: fieldRoomPairs(pairs, directions, ambisonicOrder), directGain }
    return { pairs, directGain, directions: placed && directions.filter((each) => each !== null) }
  }
}
