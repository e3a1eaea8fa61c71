import { mean } from '../../dsp/averages'
import { dbToGain } from '../../dsp/decibels'
import { magnitudeOf } from '../../dsp/fft'
import { dot } from '../../dsp/vectors'
import type { Direction } from '../../hrtf/direction'
import { EARS, type HrtfView } from '../../hrtf/hrtf-set'
import { Refusal } from '../../refusal'
import { responseAt } from '../renderers/loudspeakers/filters'
import type { ProbeClip } from './clip'
import { stopsOf } from './paths'

export type ClipSpectrum = Pick<ProbeClip, 'sampleRateHz' | 'powerShares'>

/** Until the programme has been heard. */
const USUAL_LUFS = -23
const LUFS_RANGE = { min: -50, max: -14 } as const
const HIGHEST_PEAK_DBTP = -1
const EAR_LEVEL = stopsOf('circle', { azimuthDeg: 0, elevationDeg: 0 })

/** The gain that makes a clip as loud as the programme, as far as its peaks allow. */
export function clipGainOf({ lufs, truePeakDbtp }: ProbeClip, programmeLufs: number | null): number {
  const wantedLufs = Math.max(LUFS_RANGE.min, Math.min(LUFS_RANGE.max, programmeLufs ?? USUAL_LUFS))
  return dbToGain(Math.min(wantedLufs - lufs, HIGHEST_PEAK_DBTP - truePeakDbtp))
}

/** The K-weighted power gain that a clip meets in a set, with both ears summed, as a mean over the directions. */
export function powerGainOf(
  view: HrtfView,
  directions: readonly Direction[],
  { sampleRateHz, powerShares }: ClipSpectrum,
): number {
  const powerThrough = (response: Float64Array): number =>
    dot(
      powerShares,
      magnitudeOf(response, 2 * (powerShares.length - 1)).map((magnitude) => magnitude ** 2),
    )
  return mean(
    directions.map((direction) => {
      const pair = responseAt(view, direction, sampleRateHz)
      return EARS.reduce((sum, ear) => sum + powerThrough(pair[ear]), 0)
    }),
  )
}

/** The one gain with which a set leaves a clip's loudness as it is, on average round the head. */
export function unityGainOf(view: HrtfView, clip: ClipSpectrum): number {
  const power = powerGainOf(view, EAR_LEVEL, clip)
  if (power > 0 && Number.isFinite(power)) return 1 / Math.sqrt(power)
  throw new Refusal("The probe cannot be played: the set's responses at ear level are silent or not numbers.")
}
