import { energyOf } from '../../dsp/fft'
import { smoothStep } from '../../dsp/ramp'
import { resampleResponse } from '../../dsp/resampling/resample'
import type { Direction } from '../../hrtf/direction'
import { nearestIndex } from '../../hrtf/grid'
import { type HrirPair, type HrtfView, mapEars } from '../../hrtf/hrtf-set'

/** After the onset, the direct sound lasts until the first of these, and the room has faded in by the second. */
const DIRECT_SECONDS = [0.002, 0.003] as const
const LONGEST_SECONDS = 3
const FADE_OUT_SECONDS = 0.005

/** Where either ear first comes within 20 dB of the peak. */
function onsetFrame({ left, right }: HrirPair): number {
  const levels = left.map((tap, frame) => Math.max(Math.abs(tap), Math.abs(right[frame])))
  const peak = levels.reduce((most, level) => Math.max(most, level), 0)
  return levels.findIndex((level) => level >= peak / 10)
}

/** The nearest measured response without its direct sound, moved and scaled to follow `direct` in that sound's place. */
export function measuredRoomAt(
  measured: HrtfView,
  direction: Direction,
  direct: HrirPair,
  rateHz: number,
): HrirPair {
  const nearest = measured.pair(nearestIndex(measured.positions, direction))
  const pair = mapEars((ear) => resampleResponse(nearest[ear], measured.sampleRateHz, rateHz))
  const [from, to] = [onsetFrame(pair), onsetFrame(direct)]
  const [start, full] = DIRECT_SECONDS.map((seconds) => Math.round(seconds * rateHz))
  const energyUntil = ({ left, right }: HrirPair, end: number): number =>
    energyOf(left.subarray(0, end)) + energyOf(right.subarray(0, end))
  const measuredEnergy = energyUntil(pair, from + start)
  const gain = measuredEnergy > 0 ? Math.sqrt(energyUntil(direct, to + start) / measuredEnergy) : 0
  const frames = Math.min(pair.left.length - from, Math.round(LONGEST_SECONDS * rateHz))
  return mapEars((ear) => {
    const room = new Float64Array(to + frames)
    for (let frame = start; frame < frames; frame++) {
      const share = Math.min(
        1,
        (frame - start) / (full - start),
        (frames - frame) / (FADE_OUT_SECONDS * rateHz),
      )
      room[to + frame] = gain * smoothStep(share) * pair[ear][from + frame]
    }
    return room
  })
}
