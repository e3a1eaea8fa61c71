import type { HeadphoneEq } from '../../../dsp/headphone-eq'
import type { HrtfView } from '../../../hrtf/hrtf-set'
import { Refusal } from '../../../refusal'
import { designEqKernels } from '../../../stages/design/eq-kernels'
import type { RenderPlan } from '../../plan'
import type { Room } from '../../room/room'
import { prepareRoomFilters } from '../../room/room-filters'
import {
  type DesignedFilters,
  designFilters,
  type Level,
  lfeBalanceOf,
  loudspeakerPairs,
  type LoudspeakerFilters,
  type LoudspeakerFormat,
} from './filters'

export interface LoudspeakerPlanOptions {
  readonly level: Level
  readonly room?: Room
  readonly headphoneEq?: HeadphoneEq | null
}

export interface LoudspeakerPlan extends RenderPlan<LoudspeakerFilters> {
  readonly renderer: DesignedFilters
}

/** The monitor makes these same calls one by one, so that the direct sound never waits for the room. */
export function loudspeakerPlan(
  view: HrtfView,
  format: LoudspeakerFormat,
  { level, room, headphoneEq }: LoudspeakerPlanOptions,
): LoudspeakerPlan {
  return {
    renderer: designFilters(view, format, level),
    room: room && prepareRoomFilters(view, format, room, level)(),
    headphoneEq: headphoneEq && designEqKernels(headphoneEq, format.sampleRateHz),
  }
}

/** The gain that LFE needs, beside the set at its own level, for the balance that the monitor plays. */
export function heardLfeGain(view: HrtfView, format: LoudspeakerFormat, room?: Room): number {
  if (!room) {
    const pairs = loudspeakerPairs(view, format.directions, format.sampleRateHz)
    return lfeBalanceOf(pairs, format) * (format.gains?.[pairs.indexOf(null)] ?? 1)
  }
  try {
    const plan = loudspeakerPlan(view, format, { level: 'matched', room })
    return plan.renderer.lfeGain / (plan.renderer.design.loudnessGain * (plan.room?.directGain ?? 1))
  } catch (error) {
    // The monitor refuses a silent set, so there is no balance to keep.
    if (error instanceof Refusal) return designFilters(view, format, 'plain').lfeGain
    throw error
  }
}
