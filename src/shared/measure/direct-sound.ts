/** What the ears receive before the room answers. */
import type { HrirPair } from '../hrtf/hrtf-set'
import { BANDS, profileOf } from '../models/listener/bands'
import { interauralOf } from '../models/measured/itd'
import { cut, fade, framesIn } from './signals'
import type { DirectSound } from './take'

export const USUAL_WINDOW_MS = 3
export const WINDOW_RANGE_MS = [1, 10] as const
export const EARLY_LEAD_MS = 0.5

/** `[ear][band]`, where a flat response is 0 dB. */
export function levelsOverFlat(pair: HrirPair, sampleRateHz: number): Float64Array {
  const impulse = Float64Array.of(1)
  const flatDb = profileOf({ left: impulse, right: impulse }, sampleRateHz)
  return profileOf(pair, sampleRateHz).map((db, at) => db - flatDb[at % BANDS])
}

export function earlyPartOf(whole: HrirPair, onsetFrame: number, sampleRateHz: number): HrirPair {
  const lead = framesIn(EARLY_LEAD_MS, sampleRateHz)
  return cut(whole, onsetFrame - lead, lead + framesIn(WINDOW_RANGE_MS[1], sampleRateHz))
}

/** The window ends `windowMs` after the onset. */
export function directSoundOf(early: HrirPair, sampleRateHz: number, windowMs: number): DirectSound {
  const frames = (ms: number): number => framesIn(ms, sampleRateHz)
  const direct = fade(cut(early, 0, frames(EARLY_LEAD_MS) + frames(windowMs)), frames(0.25), frames(1))
  return { ...interauralOf(direct, sampleRateHz), levelsDb: levelsOverFlat(direct, sampleRateHz) }
}
