import type { HrtfView } from '../hrtf/hrtf-set'
import { runToEnd } from '../progress'
import { designEqKernels } from '../stages/design/eq-kernels'
import type { AmbisonicFilters } from './ambisonics/filters'
import { designMagLs } from './ambisonics/magls'
import type { RenderPlan } from './plan'
import type { LoudspeakerFilters, LoudspeakerFormat } from './renderers/loudspeakers/filters'
import { loudspeakerPlan, type LoudspeakerPlanOptions } from './renderers/loudspeakers/plan'
import { prepareRoomFilters } from './room/room-filters'

/** A programme's whole plan: through its loudspeakers, or through MagLS if it is Ambisonics. */
export function programmePlan(
  view: HrtfView,
  format: LoudspeakerFormat,
  options: LoudspeakerPlanOptions,
): RenderPlan & { readonly renderer: LoudspeakerFilters | AmbisonicFilters } {
  const { ambisonicOrder, sampleRateHz } = format
  if (ambisonicOrder === undefined) return loudspeakerPlan(view, format, options)
  const { level, room, headphoneEq } = options
  return {
    renderer: runToEnd(designMagLs(view, ambisonicOrder, sampleRateHz, level)),
    room: room && prepareRoomFilters(view, format, room, level)(),
    headphoneEq: headphoneEq && designEqKernels(headphoneEq, sampleRateHz),
  }
}
