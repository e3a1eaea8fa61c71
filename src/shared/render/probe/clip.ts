import { dbToGain } from '../../dsp/decibels'
import { magnitudeInto, nextPowerOfTwo, signalOf, spectrumOf } from '../../dsp/fft'
import { kWeightingDb } from '../../dsp/meters/k-weighting'
import { LoudnessMeter } from '../../dsp/meters/loudness-meter'
import { smoothStep } from '../../dsp/ramp'
import { gaussian, seededRandom } from '../../dsp/random'
import { raisedCosine } from '../../dsp/windows'

/** A mono sound that the probe repeats. It ends in a pause. */
export interface ProbeClip {
  readonly sampleRateHz: number
  readonly samples: Float32Array
  /** Integrated, by ITU-R BS.1770. −Infinity for silence. */
  readonly lufs: number
  readonly truePeakDbtp: number
  /** The share of its K-weighted power in each bin, from 0 Hz to half the sample rate. */
  readonly powerShares: Float64Array
}

const PAUSE_SECONDS = 0.3
const SHORTEST_SECONDS = 1
const EDGE_SECONDS = 0.01
const WIDEST_BIN_HZ = 12
const BURSTS = { count: 3, seconds: 0.2, everySeconds: 0.25, bandHz: [50, 20_000] } as const
/** A longer clip changes sides before it is over. */
const LONGEST_SIDE_SECONDS = 4
/** Early in the pause, so that the new responses are there before the sound is. */
const SWAP_LEAD_SECONDS = 0.25

function fadeEnds(sound: Float32Array, sampleRateHz: number): void {
  const edgeFrames = Math.min(Math.round(EDGE_SECONDS * sampleRateHz), sound.length >> 2)
  for (let frame = 0; frame < edgeFrames; frame++)
    for (const at of [frame, sound.length - 1 - frame]) sound[at] *= smoothStep(frame / edgeFrames)
}

/** Three bursts of pink noise, the same every time. */
export function noiseBursts(sampleRateHz: number): Float32Array {
  const { count, seconds, everySeconds, bandHz } = BURSTS
  const [burstFrames, stepFrames] = [seconds, everySeconds].map((each) => Math.round(each * sampleRateHz))
  const size = nextPowerOfTwo(count * burstFrames)
  const random = seededRandom(1)
  const white = Float64Array.from({ length: size }, () => gaussian(random))
  const spectrum = spectrumOf(white, size)
  for (let bin = 0; bin <= size / 2; bin++) {
    const frequencyHz = (bin * sampleRateHz) / size
    const gain = frequencyHz >= bandHz[0] && frequencyHz <= bandHz[1] ? Math.sqrt(bandHz[0] / frequencyHz) : 0
    spectrum.re[bin] *= gain
    spectrum.im[bin] *= gain
  }
  const pink = signalOf(spectrum)
  const bursts = new Float32Array((count - 1) * stepFrames + burstFrames)
  for (let index = 0; index < count; index++) {
    const burst = bursts.subarray(index * stepFrames, index * stepFrames + burstFrames)
    burst.set(pink.subarray(index * burstFrames, (index + 1) * burstFrames))
    fadeEnds(burst, sampleRateHz)
  }
  return bursts
}

/** Fades a sound's ends, adds the pause and measures it. Pauses after each block. */
export function* prepareClip(sound: Float32Array, sampleRateHz: number): Generator<void, ProbeClip> {
  const frames = Math.max(SHORTEST_SECONDS * sampleRateHz, sound.length + PAUSE_SECONDS * sampleRateHz)
  const samples = new Float32Array(Math.round(frames))
  samples.set(sound)
  fadeEnds(samples.subarray(0, sound.length), sampleRateHz)

  // Welch's method. The first window starts half its length early, so that an attack counts in full.
  const size = nextPowerOfTwo(sampleRateHz / WIDEST_BIN_HZ)
  const hop = size / 2
  const window = Float64Array.from({ length: size }, (_, at) =>
    Math.sqrt(raisedCosine(1 - Math.abs(at - hop) / hop)),
  )
  const [block, magnitudes, powers] = [size, hop + 1, hop + 1].map((length) => new Float64Array(length))
  const meter = new LoudnessMeter(1, sampleRateHz)
  for (let middle = 0; middle < samples.length; middle += hop) {
    for (let at = 0; at < size; at++) block[at] = window[at] * (samples[middle - hop + at] ?? 0)
    magnitudeInto(block, magnitudes)
    for (let bin = 1; bin <= hop; bin++) powers[bin] += magnitudes[bin] ** 2
    const metered = samples.subarray(middle, middle + hop)
    meter.process([metered], metered.length)
    yield
  }
  const weighted = powers.map(
    (power, bin) => power && power * dbToGain(kWeightingDb((bin * sampleRateHz) / size)) ** 2,
  )
  const total = weighted.reduce((sum, power) => sum + power, 0)
  const { integratedLufs: lufs, truePeakDbtp } = meter.read()
  return { sampleRateHz, samples, lufs, truePeakDbtp, powerShares: weighted.map((power) => power / total) }
}

/** How often the probe has changed sides by this time: once in each pause, so both sides play the same sound. */
export function swapsBy(seconds: number, { samples, sampleRateHz }: ProbeClip): number {
  const clipSeconds = samples.length / sampleRateHz
  const sideSeconds = clipSeconds <= LONGEST_SIDE_SECONDS ? clipSeconds : LONGEST_SIDE_SECONDS / 2
  return Math.floor((seconds + SWAP_LEAD_SECONDS) / sideSeconds)
}
