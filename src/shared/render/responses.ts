import { convolve } from '../dsp/fft'
import { type HrirPair, mapEars } from '../hrtf/hrtf-set'
import { turnedDecoder } from './ambisonics/filters'
import type { RenderPlan } from './plan'
import { type ArrayFilters, microphoneFilters } from './renderers/array/filters'
import { type LoudspeakerFilters, scalePair } from './renderers/loudspeakers/filters'
import { LfePath } from './renderers/loudspeakers/lfe-path'
import { newStereoBlock } from './renderers/renderer'
import { addPairs } from './room/room'
import { AHEAD } from './tracking/head-pose'

/**
 * A plan's renderer, room and silenced channels as one pair of filters for each channel, in double precision. Null
 * where sounds are steered, or sent to a room by their place.
 */
export function fixedFiltersOf(
  { renderer, room, mix }: RenderPlan,
  head = AHEAD,
  gain = 1,
): FixedFilters | null {
  const field = renderer?.kind === 'ambisonics' ? turnedDecoder(renderer, head) : renderer
  const filters = field?.kind === 'array' ? asLoudspeakers(field.filters, head.yawDeg) : field
  if (filters?.kind !== 'loudspeakers' || room?.directions) return null
  const pairs = filters.pairs.map((pair, channel) => {
    // LFE channels share one gain, so one that is silenced becomes a silent loudspeaker.
    if (mix?.silenced?.[channel]) return mapEars(() => new Float64Array(1))
    const wet = room?.pairs[channel]
    return (
      pair &&
      (wet ? addPairs(scalePair(pair, gain * room.directGain), scalePair(wet, gain)) : scalePair(pair, gain))
    )
  })
  return { ...filters, pairs, lfeGain: gain * filters.lfeGain }
}

export type FixedFilters = Omit<LoudspeakerFilters, 'pairs'> & {
  readonly pairs: readonly (HrirPair | null)[]
}

function asLoudspeakers(filters: ArrayFilters, yawDeg: number): LoudspeakerFilters {
  const { sampleRateHz, latencyFrames } = filters
  return {
    kind: 'loudspeakers',
    sampleRateHz,
    latencyFrames,
    pairs: microphoneFilters(filters, yawDeg),
    lfeGain: 0,
  }
}

/** What an impulse on each channel of a loudspeaker plan gives at the ears, LFE included. */
export function responsesOf(plan: RenderPlan<LoudspeakerFilters>): HrirPair[] {
  const filters = fixedFiltersOf(plan)
  if (!filters) return []
  const { headphoneEq } = plan
  return filters.pairs.map((given) => {
    const pair = given ?? lfeResponseOf(filters)
    return headphoneEq ? mapEars((ear) => convolve(pair[ear], headphoneEq[ear])) : pair
  })
}

function lfeResponseOf(filters: LoudspeakerFilters): HrirPair {
  const path = new LfePath({ ...filters, pairs: [null] })
  const frames = path.tailFrames + 1
  const ears = newStereoBlock(frames)
  path.addTo([new Float32Array(frames).fill(1, 0, 1)], ears, frames)
  return mapEars(() => Float64Array.from(ears[0]))
}
