/** Finds the top of a listener's hearing: beeps fall in pitch until one is heard. It is no audiogram. */
import { dbToGain } from '../dsp/decibels'
import { kWeightingDb } from '../dsp/meters/k-weighting'
import { EARS, mapEars } from '../hrtf/hrtf-set'
import { HIGHEST_HZ, LOWEST_HEARING_LIMIT_HZ } from '../models/listener/bands'
import type { StereoSound } from '../render/plan'
import { framesOf, TEST_LOUDNESS_DB, TEST_RATE_HZ } from './stimuli/signals'
import { LEAD_SECONDS, placed } from './stimuli/stimuli'

const STEP_HZ = 1000
/** Three beeps, and then time to react before the next pitch. */
export const TONE_SECONDS = 1.5
const BEEPS = 3
const BEEP_SECONDS = 0.25
/** About what one auditory band of a burst holds at 12 kHz, so a beep is heard where the bursts' cues are. */
const BELOW_BURSTS_DB = 12
/** Nobody reacts sooner, so an earlier press belongs to the pitch before. */
const REACTION_SECONDS = 0.25
/** The rate converter's passband, as a share of the device's rate. */
const USABLE_SHARE = 0.45

/** The pitches that a device at this rate can play, falling. A rate under 8.9 kHz has none. */
export function hearingTonesHz(deviceRateHz: number): number[] {
  const tonesHz: number[] = []
  for (let hz = HIGHEST_HZ; hz >= LOWEST_HEARING_LIMIT_HZ; hz -= STEP_HZ)
    if (hz <= USABLE_SHARE * deviceRateHz) tonesHz.push(hz)
  return tonesHz
}

/** The same in both ears. Each beep has a Hann envelope, so no click gives an unheard pitch away. */
export function hearingSound(tonesHz: readonly number[]): StereoSound {
  const [slot, beep] = [framesOf(TONE_SECONDS), framesOf(BEEP_SECONDS)]
  const signal = new Float64Array(tonesHz.length * slot)
  for (const [at, hz] of tonesHz.entries()) {
    const peak = Math.sqrt(2 / EARS.length) * dbToGain(TEST_LOUDNESS_DB - BELOW_BURSTS_DB - kWeightingDb(hz))
    for (let frame = 0; frame < BEEPS * beep; frame++)
      signal[at * slot + frame] =
        peak * Math.sin((Math.PI * frame) / beep) ** 2 * Math.sin((2 * Math.PI * hz * frame) / TEST_RATE_HZ)
  }
  return placed(
    mapEars(() => signal),
    1,
    LEAD_SECONDS,
    signal.length,
  )
}

/** The pitch that a press at this time in `hearingSound` answers. Null if it came before any could be heard. */
export function toneHeardAt(tonesHz: readonly number[], seconds: number): number | null {
  const at = Math.floor((seconds - LEAD_SECONDS - REACTION_SECONDS) / TONE_SECONDS)
  return tonesHz[Math.min(at, tonesHz.length - 1)] ?? null
}
