import type { HrtfView } from '../../hrtf/hrtf-set'
import { loudspeakerPairs, scalePair } from '../renderers/loudspeakers/loudspeaker-renderer'
import type { MonitorFilters } from '../renderers/loudspeakers/filters'
import { type HeadPose, seenFrom } from './head-pose'

/** For one pose, straight from the set that gave `atRest`, and at its gain. It needs no grid, but is too slow for the audio thread. */
export function turnedFilters(view: HrtfView, atRest: MonitorFilters, pose: HeadPose): MonitorFilters {
  const { directions, sampleRateHz, loudnessGain, gains } = atRest
  const seen = directions.map((direction) => direction && seenFrom(pose, direction))
  const pairs = loudspeakerPairs(view, seen, sampleRateHz).map(
    (pair, channel) => pair && scalePair(pair, loudnessGain * (gains?.[channel] ?? 1)),
  )
  return { ...atRest, pairs }
}
