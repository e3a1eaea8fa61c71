import { dbToGain } from '../../dsp/decibels'
import { magnitudeOf, nextPowerOfTwo, signalOf, spectrumOf } from '../../dsp/fft'
import { kWeightingDb } from '../../dsp/meters/k-weighting'
import { smoothStep } from '../../dsp/ramp'
import { gaussian, seededRandom } from '../../dsp/random'
import type { Stimulus } from '../protocol'

export const TEST_RATE_HZ = 48_000
/** K-weighted mean square in dBFS, both ears summed, before the volume. */
export const TEST_LOUDNESS_DB = -23

export const EDGE_SECONDS = 0.01
const BAND_EDGE_OCTAVES = 1 / 6

export type MonoStimulus = Exclude<Stimulus, { kind: 'programme' }>

export function framesOf(seconds: number): number {
  return Math.round(seconds * TEST_RATE_HZ)
}

export function whiteNoise(seconds: number, seed: number): Float64Array {
  const random = seededRandom(seed)
  const noise = new Float64Array(framesOf(seconds))
  for (let frame = 0; frame < noise.length; frame++) noise[frame] = gaussian(random)
  return noise
}

/** Zero phase: flat within the band, and gone a sixth of an octave outside it. */
function bandLimited(signal: Float64Array, [lowHz, highHz]: readonly [number, number]): Float64Array {
  const size = nextPowerOfTwo(signal.length + framesOf(0.1))
  const spectrum = spectrumOf(signal, size)
  for (let bin = 0; bin < spectrum.re.length; bin++) {
    const hz = (bin * TEST_RATE_HZ) / size
    if (hz >= lowHz && hz <= highHz) continue
    const octavesOut = Math.log2(Math.max(lowHz / hz, hz / highHz))
    const gain = smoothStep(Math.max(0, 1 - octavesOut / BAND_EDGE_OCTAVES))
    spectrum.re[bin] *= gain
    spectrum.im[bin] *= gain
  }
  return signalOf(spectrum).subarray(0, signal.length)
}

/** In place. */
export function fadeEdges(signal: Float64Array): Float64Array {
  const edge = Math.min(framesOf(EDGE_SECONDS), signal.length >> 1)
  for (let frame = 0; frame < edge; frame++) {
    signal[frame] *= smoothStep(frame / edge)
    signal[signal.length - 1 - frame] *= smoothStep(frame / edge)
  }
  return signal
}

/** Noise or a recording, with the stimulus's length, band and envelope. */
export function shaped(raw: ArrayLike<number>, stimulus: MonoStimulus): Float64Array {
  const { seconds, bandHz, modulationHz } = stimulus
  const cut = Float64Array.from(raw).subarray(0, framesOf(seconds))
  const signal = bandHz ? bandLimited(cut, bandHz) : cut
  const decaySeconds = stimulus.kind === 'noise' ? stimulus.decaySeconds : undefined
  for (let frame = 0; frame < signal.length; frame++) {
    const time = frame / TEST_RATE_HZ
    if (modulationHz > 0) signal[frame] *= (1 - Math.cos(2 * Math.PI * modulationHz * time)) / 2
    if (decaySeconds) signal[frame] *= Math.exp(-time / decaySeconds)
  }
  return fadeEdges(signal)
}

/** The signal's K-weighted (ITU-R BS.1770) mean square, shared out among the bins of an FFT of `size` points. */
export function weightedPowers(signal: ArrayLike<number>, size: number): Float64Array {
  const whole = Math.max(size, nextPowerOfTwo(signal.length))
  const magnitudes = magnitudeOf(signal, whole)
  const powers = new Float64Array(size / 2 + 1)
  for (let bin = 1; bin < magnitudes.length; bin++)
    powers[Math.round((bin * size) / whole)] += (2 * magnitudes[bin] ** 2) / (whole * signal.length)
  return powers.map((power, bin) => bin && power * dbToGain(kWeightingDb((bin * TEST_RATE_HZ) / size)) ** 2)
}
