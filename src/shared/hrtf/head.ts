import { median } from '../dsp/averages'
import { onsetOfResponse } from '../dsp/onset'
import { directSoundOf } from './direct-sound'
import { toVector } from './direction'
import { nearestIndex } from './grid'
import type { HrirPair, HrtfView } from './hrtf-set'
import { estimateItdSeconds } from './measures'

/** No head delays sound by more. */
export const LONGEST_ITD_SECONDS = 0.0012
const SOUND_SPEED_CM_PER_SECOND = 34_300
/** Low frequencies lag more than Woodworth's ray. This puts the median of CIPIC's 45 subjects at 57 cm. */
const LOW_BAND_EXCESS = 1.165
const LEAST_LATERAL_SINE = 0.4
/** Odd angles, so that no grid has two measurements equally near. */
const PROBES = [51.3, 71.3, 88.7, 108.7, 128.7].flatMap((azimuthDeg) =>
  [1, -1].map((side) => ({ azimuthDeg: side * azimuthDeg, elevationDeg: 0.7 })),
)

/** The direct sound's ITD, or the difference in onsets where the correlation has slipped past any real head. */
export function boundedItdSeconds(whole: HrirPair, sampleRateHz: number): number {
  const pair = directSoundOf(whole, sampleRateHz)
  const itdSeconds = estimateItdSeconds(pair, sampleRateHz)
  if (Math.abs(itdSeconds) <= LONGEST_ITD_SECONDS) return itdSeconds
  const lagSeconds = (onsetOfResponse(pair.right) - onsetOfResponse(pair.left)) / sampleRateHz
  return Math.max(-LONGEST_ITD_SECONDS, Math.min(LONGEST_ITD_SECONDS, lagSeconds))
}

/**
 * The circumference of the head whose delays, in proportion to Woodworth's r (θ + sin θ) / c, match the set's at
 * the sides: the median of up to ten directions. Undefined if it has no measurement there.
 */
export function headCircumferenceCm(view: HrtfView): number | undefined {
  const sizesCm = [...new Set(PROBES.map((probe) => nearestIndex(view.positions, probe)))].flatMap(
    (index) => {
      const sine = Math.abs(toVector(view.positions[index])[1])
      if (sine < LEAST_LATERAL_SINE) return []
      const pathCm =
        SOUND_SPEED_CM_PER_SECOND * Math.abs(boundedItdSeconds(view.pair(index), view.sampleRateHz))
      return [(2 * Math.PI * pathCm) / LOW_BAND_EXCESS / (Math.asin(Math.min(1, sine)) + sine)]
    },
  )
  return sizesCm.length === 0 ? undefined : median(sizesCm)
}
