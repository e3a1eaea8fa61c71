// The filter worker's part in the probe.
import { isDeepStrictEqual } from 'node:util'
import { gainToDb } from '../../../shared/dsp/decibels'
import type { Direction } from '../../../shared/hrtf/direction'
import type { HrtfView } from '../../../shared/hrtf/hrtf-set'
import { mapSets, type SetName } from '../../../shared/render/plan'
import { type ClipSpectrum, powerGainOf, unityGainOf } from '../../../shared/render/probe/level'
import {
  loudnessGainOf,
  type LoudspeakerFilters,
  responseAt,
  scalePair,
} from '../../../shared/render/renderers/loudspeakers/filters'
import { placedRoomFormat } from '../../../shared/render/room/room-filters'

export interface ProbeRequest {
  readonly spectrum: ClipSpectrum
  readonly clipGain: number
  /** As the head sees it. */
  readonly direction: Direction
  /** Where the two sets are to be equally loud. */
  readonly stops: readonly Direction[]
  readonly inRoom: boolean
}

export interface ProbeFilters {
  readonly renderer: LoudspeakerFilters
  /** A room has the monitor's gain for the set in it. This send gives it the probe's instead. */
  readonly roomSendDb: number
}

/** Keeps each view's last result, since a moving probe asks for the same gains at every step. */
function remembering<Inputs extends unknown[]>(
  measure: (view: HrtfView, ...inputs: Inputs) => number,
): typeof measure {
  const last = new WeakMap<HrtfView, { inputs: Inputs; result: number }>()
  return (view, ...inputs) => {
    const known = last.get(view)
    if (known && isDeepStrictEqual(known.inputs, inputs)) return known.result
    const result = measure(view, ...inputs)
    last.set(view, { inputs, result })
    return result
  }
}

const unityGain = remembering(unityGainOf)
const powerGain = remembering(powerGainOf)
const roomGain = remembering((view, sampleRateHz: number) =>
  loudnessGainOf(view, placedRoomFormat(sampleRateHz).directions, sampleRateHz),
)

/**
 * The probe is one loudspeaker. The original has one gain for every direction, so that they keep their relative levels,
 * and the personal set is made as loud as the original is at the stops.
 */
export function designProbe(
  views: Record<SetName, HrtfView>,
  { spectrum, clipGain, direction, stops, inRoom }: ProbeRequest,
): Record<SetName, ProbeFilters> {
  const { sampleRateHz } = spectrum
  const powers = mapSets((set) => powerGain(views[set], stops, spectrum))
  const originalGain = clipGain * unityGain(views.original, spectrum)
  return mapSets((set) => {
    const match = Math.sqrt(powers.original / powers[set])
    const gain = originalGain * (Number.isFinite(match) ? match : 1)
    const pair = scalePair(responseAt(views[set], direction, sampleRateHz), gain)
    return {
      renderer: { kind: 'loudspeakers', sampleRateHz, pairs: [pair], lfeGain: 0 },
      roomSendDb: inRoom ? gainToDb(gain / roomGain(views[set], sampleRateHz)) : 0,
    }
  })
}
