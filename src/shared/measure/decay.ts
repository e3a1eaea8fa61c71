/** Lets each octave of a room's response go on decaying where it would sink into noise (after Lundeby et al., 1995). */
import { mean } from '../dsp/averages'
import { dbToGain } from '../dsp/decibels'
import { newSpectrum, nextPowerOfTwo, signalInto, spectrumOf } from '../dsp/fft'
import { dot } from '../dsp/vectors'
import { EARS, type HrirPair, mapEars } from '../hrtf/hrtf-set'
import { blockPowers, cut, energyOfPair, fade, framesIn, octaveGain, ratioDb } from './signals'

export const KEPT_MS = 1800
export const NOISE_MS = { from: 1200, to: 1700 }
const CENTRES_HZ = Array.from({ length: 9 }, (_, octave) => 62.5 * 2 ** octave)
const BLOCK_MS = 10
const FIRST_FITTED = 3
const LEAST_FITTED = 5
const LEAST_DB_PER_SECOND = 20
const KNEE_SECONDS = { least: 0.05, most: 1.2 }
/** For a band that is in the noise at once: the decay of a small room. */
const UNFITTED_DB_PER_SECOND = 150
const END_SHARE = 1e-7

/** Levels fall from `startDb` at step 0. */
function lineThrough(levelsDb: ArrayLike<number>): { startDb: number; dbPerStep: number } {
  const middle = (levelsDb.length - 1) / 2
  const steps = Float64Array.from(levelsDb, (_, step) => step - middle)
  const dbPerStep = -dot(steps, levelsDb) / dot(steps, steps)
  return { startDb: mean(levelsDb) + dbPerStep * middle, dbPerStep }
}

function kneeOf(powers: Float64Array): { seconds: number; dbPerSecond: number } {
  const blockSeconds = BLOCK_MS / 1000
  const noise = mean(powers.subarray(NOISE_MS.from / BLOCK_MS, NOISE_MS.to / BLOCK_MS))
  let end = FIRST_FITTED
  while (end < NOISE_MS.from / BLOCK_MS && mean(powers.subarray(end - 2, end + 3)) > 10 * noise) end++
  const unfitted = {
    seconds: Math.max(KNEE_SECONDS.least, end * blockSeconds),
    dbPerSecond: UNFITTED_DB_PER_SECOND,
  }
  if (end - FIRST_FITTED < LEAST_FITTED) return unfitted
  const { startDb, dbPerStep } = lineThrough(powers.slice(FIRST_FITTED, end).map((p) => ratioDb(p, noise)))
  if (dbPerStep < LEAST_DB_PER_SECOND * blockSeconds) return unfitted
  const seconds = (FIRST_FITTED + 0.5 + startDb / dbPerStep) * blockSeconds
  return {
    seconds: Math.max(KNEE_SECONDS.least, Math.min(KNEE_SECONDS.most, seconds)),
    dbPerSecond: dbPerStep / blockSeconds,
  }
}

/** From −5 to −35 dB of the backward integral. Null if that takes under 10 ms, as it does without a room. */
function t30Of({ left, right }: HrirPair, sampleRateHz: number): number | null {
  const frames = framesIn(1, sampleRateHz)
  const remaining = blockPowers(left, right, frames)
  for (let at = remaining.length - 2; at >= 0; at--) remaining[at] += remaining[at + 1]
  const fitted = remaining
    .map((energy) => ratioDb(energy, remaining[0]))
    .filter((db) => db <= -5 && db >= -35)
  return fitted.length < 10 ? null : (60 * frames) / (lineThrough(fitted).dbPerStep * sampleRateHz)
}

/** `pair` is `KEPT_MS` long. The result ends where the remaining energy is 70 dB down. */
export function withoutNoise(
  pair: HrirPair,
  sampleRateHz: number,
): { response: HrirPair; decayS: number | null } {
  const frames = pair.left.length
  const size = nextPowerOfTwo(1.2 * frames)
  const spectra = mapEars((ear) => spectrumOf(pair[ear], size))
  const [sum, band] = [0, 1].map(() => mapEars(() => new Float64Array(frames)))
  const [part, gains] = [newSpectrum(size), new Float64Array(size / 2 + 1)]
  let decayS: number | null = null
  for (const centreHz of CENTRES_HZ) {
    const [isLowest, isHighest] = [centreHz === CENTRES_HZ[0], centreHz === CENTRES_HZ.at(-1)]
    for (let bin = 0; bin < gains.length; bin++) {
      const hz = (bin * sampleRateHz) / size
      gains[bin] = (hz < centreHz ? isLowest : isHighest) ? 1 : octaveGain(hz, centreHz)
    }
    for (const ear of EARS) {
      const { re, im } = spectra[ear]
      for (let bin = 0; bin < gains.length; bin++) {
        part.re[bin] = gains[bin] * re[bin]
        part.im[bin] = gains[bin] * im[bin]
      }
      signalInto(part, band[ear])
    }
    const knee = kneeOf(blockPowers(band.left, band.right, framesIn(BLOCK_MS, sampleRateHz)))
    const [kneeFrame, fall] = [knee.seconds * sampleRateHz, dbToGain(-knee.dbPerSecond / sampleRateHz)]
    for (const ear of EARS) {
      const [signal, total] = [band[ear], sum[ear]]
      for (let at = 0, gain = 1; at < frames; at++) {
        if (at > kneeFrame) gain = gain > 1e-20 ? gain * fall : 0
        total[at] += signal[at] *= gain
      }
    }
    if (centreHz === 1000) decayS = t30Of(band, sampleRateHz)
  }
  const allowed = END_SHARE * energyOfPair(sum)
  let end = frames
  for (let tail = 0; end > 0 && tail <= allowed; end--)
    tail += sum.left[end - 1] ** 2 + sum.right[end - 1] ** 2
  const fadeFrames = framesIn(10, sampleRateHz)
  return { response: fade(cut(sum, 0, Math.min(frames, end + fadeFrames)), 0, fadeFrames), decayS }
}
