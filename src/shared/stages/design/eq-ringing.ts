import { applyBiquads, type Biquad, biquadsGainDb, framesToDecay } from '../../dsp/biquad'
import { dbToGain } from '../../dsp/decibels'

/** The cut-off tail may change a response by this share, which is 0.02 dB. */
const TOLERANCE = 0.002
/** That holds down to this level, since the floor of a cut has none. */
const DEEPEST_DB = -40

/**
 * How many frames the cascade must ring on for its response to be within 0.02 dB of the exact one, judged against its
 * lowest gain at `frequenciesHz`. The sum of the tail's magnitudes bounds the error at every frequency. Infinity if
 * `mostFrames` are too few.
 */
export function exactRingingFrames(
  biquads: readonly Biquad[],
  frequenciesHz: readonly number[],
  sampleRateHz: number,
  mostFrames: number,
): number {
  const lowestDb = Math.min(...frequenciesHz.map((hz) => biquadsGainDb(biquads, hz, sampleRateHz)))
  const allowed = TOLERANCE * dbToGain(Math.max(DEEPEST_DB, lowestDb))
  const slowest = Math.max(...biquads.map((biquad) => framesToDecay(biquad, allowed)))
  // The last third is only there to show that the response has died away.
  const longest = Math.ceil(1.5 * mostFrames)
  for (
    let frames = Math.min(longest, Math.ceil(16 + 2 * slowest));
    ;
    frames = Math.min(longest, 2 * frames)
  ) {
    const response = applyBiquads(biquads, [1], frames)
    let end = frames - 1
    for (let tail = Math.abs(response[end]); end > 0 && tail <= allowed;) tail += Math.abs(response[--end])
    if (1.5 * end < frames) return end
    if (frames === longest) return Infinity
  }
}
