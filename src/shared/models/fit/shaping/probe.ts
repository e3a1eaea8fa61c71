import { NEPERS_PER_DB } from '../../../dsp/decibels'
import { nextPowerOfTwo } from '../../../dsp/fft'
import { minimumPhaseOf } from '../../../dsp/minimum-phase'
import { EARS, type HrirPair, mapEars } from '../../../hrtf/hrtf-set'
import type { Probe } from '../data'
import { BandShaper, overFlatDb } from './bands'

/** Long enough to resolve the lowest bands, which lie 110 Hz apart. */
const PROBE_SECONDS = 0.02
const PASSES = 40

let lastShaper: BandShaper | undefined

/**
 * The responses that a probe's noise is played through: minimum-phase, with no delay between the ears, and
 * at 0 dB below 400 Hz.
 */
export function probePair({ levelsDb }: Pick<Probe, 'levelsDb'>, sampleRateHz: number): HrirPair {
  const taps = Math.round(PROBE_SECONDS * sampleRateHz)
  if (lastShaper?.sampleRateHz !== sampleRateHz)
    lastShaper = new BandShaper(sampleRateHz, nextPowerOfTwo(4 * taps))
  const shaper = lastShaper
  const flat = shaper.pooled(shaper.binsHz.map(() => 1))
  return mapEars((ear) => {
    const gainsDb = shaper.solve(flat, overFlatDb(levelsDb, EARS.indexOf(ear)), PASSES)
    const magnitude = shaper.curveDb(gainsDb).map((db) => Math.exp(NEPERS_PER_DB * db))
    return minimumPhaseOf(magnitude, taps)
  })
}
