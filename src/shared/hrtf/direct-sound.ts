/** Tells a room's responses from free-field ones, and finds the sound that came straight from the source. */
import { largestOf, riseOf } from '../dsp/vectors'
import { raisedCosine } from '../dsp/windows'
import { nearestIndex } from './grid'
import { EARS, type HrirPair, type HrtfView, mapEars } from './hrtf-set'

/** A response starts where it first comes within 20 dB of its peak. */
const START_SHARE = 0.1
/** After the start, the direct sound fades out between these. In a small room the first reflections come as soon as that. */
const DIRECT_SECONDS = { whole: 0.001, gone: 0.002 }
const REVERBERATION = { afterSeconds: 0.02, share: 10 ** -5.5 }
const REFLECTIONS = { afterSeconds: 0.006, share: 10 ** -1.5 }

/** Differences of samples stress the treble, so that the long ringing of a bass filter does not count. */
function hasLateSound(
  response: Float64Array,
  sampleRateHz: number,
  { afterSeconds, share }: typeof REVERBERATION,
): boolean {
  const afterFrames = afterSeconds * sampleRateHz
  if (response.length <= 2 * afterFrames) return false
  const lateFrom = riseOf(response, START_SHARE) + afterFrames
  let [early, late] = [response[0] ** 2, 0]
  for (let tap = 1; tap < response.length; tap++) {
    const step = response[tap] - response[tap - 1]
    if (tap < lateFrom) early += step * step
    else late += step * step
  }
  return late > share * early
}

export function isReverberant(response: Float64Array, sampleRateHz: number): boolean {
  return hasLateSound(response, sampleRateHz, REVERBERATION)
}

/** Whether a set was measured in a room, by its responses ahead, or beside that where those are silent. */
export function holdsRoom(view: HrtfView): boolean {
  for (const azimuthDeg of [0, 30, 90]) {
    const pair = view.pair(nearestIndex(view.positions, { azimuthDeg, elevationDeg: 0 }))
    if (largestOf(pair.left).height > 0)
      return EARS.every((ear) => isReverberant(pair[ear], view.sampleRateHz))
  }
  return false
}

/** A copy that fades to nothing between two frames, and ends there. */
export function fadedBetween(response: Float64Array, wholeFrame: number, goneFrame: number): Float64Array {
  return response
    .slice(0, Math.ceil(goneFrame))
    .map((sample, tap) => sample * raisedCosine((goneFrame - tap) / (goneFrame - wholeFrame)))
}

/** A room's responses up to 2 ms after the first ear's start. A free-field pair comes back as it is. */
export function directSoundOf(pair: HrirPair, sampleRateHz: number): HrirPair {
  if (pair.left.length <= 2 * REFLECTIONS.afterSeconds * sampleRateHz) return pair
  const isRoom = [REVERBERATION, REFLECTIONS].some((late) =>
    EARS.every((ear) => hasLateSound(pair[ear], sampleRateHz, late)),
  )
  if (!isRoom) return pair
  const threshold = START_SHARE * Math.max(largestOf(pair.left).height, largestOf(pair.right).height)
  const start = pair.left.findIndex(
    (sample, tap) => Math.max(Math.abs(sample), Math.abs(pair.right[tap])) >= threshold,
  )
  const { whole, gone } = DIRECT_SECONDS
  return mapEars((ear) => fadedBetween(pair[ear], start + whole * sampleRateHz, start + gone * sampleRateHz))
}
