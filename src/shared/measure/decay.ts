/** Lets each octave of a room's response go on decaying where it would sink into noise (after Lundeby et al., 1995). */
import { mean } from '../dsp/averages'
import { dbToGain } from '../dsp/decibels'
import { newSpectrum, nextPowerOfTwo, signalInto, spectrumOf } from '../dsp/fft'
import { addScaled, dot } from '../dsp/vectors'
import { EARS, type HrirPair, mapEars } from '../hrtf/hrtf-set'
import { blockPowers, cut, energyOfPair, fade, framesIn, octaveGain, ratioDb } from './signals'

export const KEPT_MS = 1800
export const NOISE_MS = { from: 1200, to: 1700 }
const CENTRES_HZ = Array.from({ length: 9 }, (_, octave) => 62.5 * 2 ** octave)
const HIGHEST_CENTRE_HZ = CENTRES_HZ[CENTRES_HZ.length - 1]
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

const octavesOn = new Map<string, Float64Array[]>()

/** `[octave][bin]`. The outer two reach to the ends, so that all sum to one. */
function octaveGains(size: number, sampleRateHz: number): Float64Array[] {
  const key = `${size} ${sampleRateHz}`
  if (!octavesOn.has(key)) octavesOn.clear()
  const gains =
    octavesOn.get(key) ??
    CENTRES_HZ.map((centreHz) =>
      new Float64Array(size / 2 + 1).map((_, bin) =>
        octaveGain(
          Math.max(CENTRES_HZ[0], Math.min(HIGHEST_CENTRE_HZ, (bin * sampleRateHz) / size)),
          centreHz,
        ),
      ),
    )
  octavesOn.set(key, gains)
  return gains
}

function weighInto(target: Float64Array, values: Float64Array, gains: Float64Array): void {
  for (let at = 0; at < gains.length; at++) target[at] = gains[at] * values[at]
}

function fallFrom(signal: Float64Array, startFrame: number, gainPerFrame: number): void {
  let at = startFrame
  for (let gain = 1; at < signal.length && gain > 1e-10; at++) signal[at] *= gain *= gainPerFrame
  signal.fill(0, at)
}

/** Where the remaining energy is 70 dB down. */
function endOf(pair: HrirPair): number {
  const [{ left, right }, allowed] = [pair, END_SHARE * energyOfPair(pair)]
  let end = left.length
  for (let tail = 0; end > 0 && tail <= allowed; end--) tail += left[end - 1] ** 2 + right[end - 1] ** 2
  return end
}

/** `pair` is `KEPT_MS` long, and the result no longer than its decay. */
export function withoutNoise(
  pair: HrirPair,
  sampleRateHz: number,
): { response: HrirPair; decayS: number | null } {
  const frames = pair.left.length
  const size = nextPowerOfTwo(1.2 * frames)
  const spectra = mapEars((ear) => spectrumOf(pair[ear], size))
  const [sum, band] = [0, 1].map(() => mapEars(() => new Float64Array(frames)))
  const part = newSpectrum(size)
  let decayS: number | null = null
  for (const [octave, gains] of octaveGains(size, sampleRateHz).entries()) {
    for (const ear of EARS) {
      weighInto(part.re, spectra[ear].re, gains)
      weighInto(part.im, spectra[ear].im, gains)
      signalInto(part, band[ear])
    }
    const { seconds, dbPerSecond } = kneeOf(
      blockPowers(band.left, band.right, framesIn(BLOCK_MS, sampleRateHz)),
    )
    for (const ear of EARS) {
      fallFrom(band[ear], Math.round(seconds * sampleRateHz), dbToGain(-dbPerSecond / sampleRateHz))
      addScaled(sum[ear], band[ear], 1)
    }
    if (CENTRES_HZ[octave] === 1000) decayS = t30Of(band, sampleRateHz)
  }
  const fadeFrames = framesIn(10, sampleRateHz)
  return { response: fade(cut(sum, 0, Math.min(frames, endOf(sum) + fadeFrames)), 0, fadeFrames), decayS }
}
