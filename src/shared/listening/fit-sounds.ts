import { sum } from '../dsp/averages'
import { dbToGain } from '../dsp/decibels'
import { convolve } from '../dsp/fft'
import { seededRandom } from '../dsp/random'
import { EARS, type HrirPair, mapEars } from '../hrtf/hrtf-set'
import type { StereoSound } from '../render/plan'
import { fadeEdges, framesOf, weightedPowers, whiteNoise } from './stimuli/signals'
import { gainFor, LEAD_SECONDS, placed } from './stimuli/stimuli'

const BURST_SECONDS = 0.35
/** A burst and the silence after it, the same whatever the length of a free-field response. */
const SLOT_SECONDS = 0.45
const ROVE_DB = 2
const LOUDNESS_FFT_SIZE = 2048

/** A noise burst through each pair in turn. Each is matched in loudness, then all are roved, so level is no clue. */
export function burstsThrough(pairs: readonly HrirPair[], seed: number): StereoSound {
  const noise = fadeEdges(whiteNoise(BURST_SECONDS, seed))
  const slot = framesOf(SLOT_SECONDS)
  const frames = (pairs.length - 1) * slot + Math.max(slot, noise.length + pairs[0].left.length)
  const mix = mapEars(() => new Float64Array(frames))
  for (const [at, pair] of pairs.entries()) {
    const ears = mapEars((ear) => convolve(noise, pair[ear]))
    const power = sum(EARS.map((ear) => sum(weightedPowers(ears[ear], LOUDNESS_FFT_SIZE))))
    const gain = gainFor((power * ears.left.length) / noise.length, 'This response')
    for (const ear of EARS)
      for (let frame = 0; frame < ears[ear].length; frame++)
        mix[ear][at * slot + frame] += gain * ears[ear][frame]
  }
  return placed(mix, dbToGain(ROVE_DB * (2 * seededRandom(~seed >>> 0)() - 1)), LEAD_SECONDS, frames)
}
