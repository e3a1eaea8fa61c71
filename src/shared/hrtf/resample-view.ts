import {
  earlyRingingShare,
  resampledTaps,
  resampleResponse,
  resamplingReachFrames,
} from '../dsp/resampling/resample'
import type { Direction } from './direction'
import { nearestIndex } from './grid'
import { EARS, mapEars, type HrtfView } from './hrtf-set'

/** Sound from straight beside an ear reaches it first, so these responses have the least room before them. */
const EARLIEST: readonly Direction[] = [
  { azimuthDeg: 90, elevationDeg: 0 },
  { azimuthDeg: 270, elevationDeg: 0 },
  { azimuthDeg: 0, elevationDeg: 0 },
]
const TOLERATED_RINGING = 1e-7

/**
 * The set at another rate, computed on demand. A set that starts too early for the resampler's ringing, as
 * minimum-phase sets do, gets one common lead. `addedDelayFrames` includes it and is a whole number.
 */
export function resampleView(view: HrtfView, toHz: number): HrtfView {
  const fromHz = view.sampleRateHz
  if (fromHz === toHz) return view
  const inheritedFrames = (view.addedDelayFrames * toHz) / fromHz
  const addedDelayFrames =
    Math.ceil(inheritedFrames) + (startsEarly(view, toHz) ? resamplingReachFrames(fromHz, toHz) : 0)
  const leadFrames = addedDelayFrames - inheritedFrames
  return {
    sampleRateHz: toHz,
    taps: resampledTaps(view.taps, fromHz, toHz, leadFrames),
    positions: view.positions,
    addedDelayFrames,
    pair: (index) => {
      const pair = view.pair(index)
      return mapEars((ear) => resampleResponse(pair[ear], fromHz, toHz, leadFrames))
    },
  }
}

function startsEarly(view: HrtfView, toHz: number): boolean {
  return EARLIEST.some((direction) => {
    const pair = view.pair(nearestIndex(view.positions, direction))
    return EARS.some((ear) => earlyRingingShare(pair[ear], view.sampleRateHz, toHz) > TOLERATED_RINGING)
  })
}
