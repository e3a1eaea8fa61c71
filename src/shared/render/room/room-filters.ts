import type { FilterTaps } from '../../dsp/convolver'
import { type HrtfView, mapEars } from '../../hrtf/hrtf-set'
import { loudspeakerPairs } from '../renderers/loudspeakers/loudspeaker-renderer'
import { monitorFiltersOf, type LoudspeakerFormat } from '../renderers/loudspeakers/filters'
import { addPairs, type Room, roomPairs, type ToHead } from './room'

/** Plain data, ready to play. Single precision halves what the audio thread must receive. */
export interface RoomFilters {
  readonly sampleRateHz: number
  /** One for each channel, null for LFE. The loudness gain and the trims are in them. */
  readonly pairs: readonly (FilterTaps | null)[]
  /** Turns the matched direct sound down by as much as the room adds in loudness. */
  readonly directGain: number
}

/**
 * Returns the filters for any pose of the head. The loudness is matched once, with the head at rest, so that turning
 * never changes the gain.
 */
export function prepareRoomFilters(
  view: HrtfView,
  format: LoudspeakerFormat,
  room: Room,
): (toHead?: ToHead) => RoomFilters {
  const { directions, sampleRateHz } = format
  const direct = loudspeakerPairs(view, directions, sampleRateHz)
  const atRest = roomPairs(view, directions, room, sampleRateHz)
  const whole = direct.map((pair, channel) => pair && addPairs(pair, atRest[channel] ?? pair))
  const { loudnessGain } = monitorFiltersOf(whole, format)
  const directGain = loudnessGain / monitorFiltersOf(direct, format).loudnessGain
  return (toHead) => {
    const heard = toHead ? roomPairs(view, directions, room, sampleRateHz, toHead) : atRest
    const pairs = heard.map((pair, channel) => {
      const gain = loudnessGain * (format.gains?.[channel] ?? 1)
      return pair && mapEars((ear) => new Float32Array(pair[ear]).map((tap) => gain * tap))
    })
    return { sampleRateHz, pairs, directGain }
  }
}
