import { powerToDb } from '../dsp/decibels'
import { magnitudeOf } from '../dsp/fft'
import { resampleResponse, resamplingReachFrames } from '../dsp/resampling/resample'
import type { Direction } from '../hrtf/direction'
import { EARS, type HrirPair, type HrtfView, mapEars } from '../hrtf/hrtf-set'
import { pairAt } from '../hrtf/interpolation'
import { PEAQ_RATE_HZ } from './peaq/bands'
import { BASIC_BANDS } from './peaq/basic-ear'
import { pairInRoom, type Room } from '../render/room/room'
import { FRAME_SAMPLES } from './peaq/fft-bands'

/** One loudspeaker's responses at 48 kHz, of one length and starting together. */
export interface CellResponses {
  readonly reference: HrirPair
  readonly test: HrirPair
}

export function cellResponses(
  reference: HrtfView,
  test: HrtfView,
  direction: Direction,
  room?: Room,
): CellResponses {
  const leadOf = (view: HrtfView): number =>
    Math.max(reference.addedDelayFrames, test.addedDelayFrames) - view.addedDelayFrames
  const [before, after] = [reference, test].map((view) =>
    room ? pairInRoom(view, direction, room, view.sampleRateHz) : pairAt(view, direction),
  )
  const taps = Math.max(before.left.length + leadOf(reference), after.left.length + leadOf(test))
  // Aligned before resampling, while the lead is still a whole number of samples.
  const aligned = (view: HrtfView, pair: HrirPair): HrirPair => {
    return mapEars((ear) => {
      const padded = new Float64Array(taps)
      padded.set(pair[ear], leadOf(view))
      return view.sampleRateHz === PEAQ_RATE_HZ
        ? padded
        : resampleResponse(
            padded,
            view.sampleRateHz,
            PEAQ_RATE_HZ,
            resamplingReachFrames(view.sampleRateHz, PEAQ_RATE_HZ),
          )
    })
  }
  return { reference: aligned(reference, before), test: aligned(test, after) }
}

/**
 * A quick guess at the damage in the more changed ear: how far the change of magnitude travels up and down over
 * PEAQ's bands. The model adapts to a broad tilt, so ripple costs more than the change's size suggests.
 */
export function spectralChangeDb(before: HrirPair, after: HrirPair): number {
  const changes = EARS.map((ear) => {
    const [was, is] = [bandPowers(before[ear]), bandPowers(after[ear])]
    const changesDb = is.map((power, band) => powerToDb(power / was[band]))
    return changesDb.reduce((sum, db, band) => sum + Math.abs(db - (changesDb[band - 1] ?? 0)), 0)
  })
  return Math.max(...changes)
}

function bandPowers(response: Float64Array): Float64Array {
  const powers = new Float64Array(BASIC_BANDS.bands.count)
  BASIC_BANDS.group(magnitudeOf(response, FRAME_SAMPLES), powers)
  return powers
}
