/** The one estimate of delay that a listener's takes and the prior's subjects share, so that their ratio is a head's size. */
import { nextPowerOfTwo, signalOf, spectrumOf } from '../../dsp/fft'
import type { HrirPair } from '../../hrtf/hrtf-set'

const ITD_BAND_HZ = { from: 200, to: 1500 }
const LONGEST_ITD_SECONDS = 0.0011

/** The cross-correlation's peak from 200 to 1,500 Hz. Positive when the left ear leads. */
export function interauralOf(
  pair: HrirPair,
  sampleRateHz: number,
): { itdUs: number; troughOverPeak: number } {
  const size = nextPowerOfTwo(Math.max(2 * pair.left.length, sampleRateHz / 25))
  const [left, cross] = [spectrumOf(pair.left, size), spectrumOf(pair.right, size)]
  const [low, high] = [ITD_BAND_HZ.from, ITD_BAND_HZ.to].map((hz) => (hz * size) / sampleRateHz)
  for (let bin = 0; bin <= size / 2; bin++) {
    const weight = bin >= low && bin <= high ? 1 : 0
    const real = cross.re[bin] * left.re[bin] + cross.im[bin] * left.im[bin]
    cross.im[bin] = weight * (cross.im[bin] * left.re[bin] - cross.re[bin] * left.im[bin])
    cross.re[bin] = weight * real
  }
  const correlation = signalOf(cross)
  const at = (lag: number): number => correlation[(lag + size) % size]
  const reach = Math.round(LONGEST_ITD_SECONDS * sampleRateHz)
  let [best, trough] = [0, 0]
  for (let lag = -reach; lag <= reach; lag++) {
    if (at(lag) > at(best)) best = lag
    trough = Math.max(trough, -at(lag))
  }
  const [before, peak, after] = [at(best - 1), at(best), at(best + 1)]
  const fine = Math.abs(best) < reach ? (before - after) / (2 * (before - 2 * peak + after)) || 0 : 0
  return { itdUs: (1e6 * (best + fine)) / sampleRateHz, troughOverPeak: peak > 0 ? trough / peak : 0 }
}
