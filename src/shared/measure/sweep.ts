/** Exponential sweeps (Farina, 2000), and their regularised inverse (Kirkeby and Nelson, 1999). */
import { mean, median } from '../dsp/averages'
import { dbToGain } from '../dsp/decibels'
import { nextPowerOfTwo, type Spectrum, spectrumOf } from '../dsp/fft'
import { dot } from '../dsp/vectors'
import { raisedCosine } from '../dsp/windows'
import { Refusal } from '../refusal'

/** The silence before each sweep, and after the last. */
export const GAP_SECONDS = 2
const FITTED_HZ = { from: 200, to: 8000 }
const FITTED_POINTS = 400
const REGULARISATION = 0.001
/** An exponential sweep strays from its line by well under this share of its time per neper. */
const MOST_STRAY = 0.25

/** Impulcifer's: whole octaves up to half the rate, at full scale, and at least `seconds` long. */
export function standardSweep(sampleRateHz: number, seconds = 5): Float64Array {
  const octaves = Math.ceil(Math.log2(sampleRateHz / 10))
  const nepers = octaves * Math.LN2
  const framesPerCycle = 2 ** (octaves + 1) * nepers
  const cycles = Math.ceil((seconds * sampleRateHz) / framesPerCycle)
  const frames = Math.round(cycles * framesPerCycle)
  const fadeFrames = Math.floor(frames / (2 * octaves))
  return new Float64Array(frames).map(
    (_, frame) =>
      raisedCosine(frame / (fadeFrames - 0.5)) *
      Math.sin(2 * Math.PI * cycles * Math.exp((frame * nepers) / frames)),
  )
}

/** Two channels that play the sweep on each of `outputs` in turn: 0 is left and 1 is right. */
export function playback(
  sweep: ArrayLike<number>,
  sampleRateHz: number,
  outputs: readonly number[],
  gainDb: number,
): [Float32Array, Float32Array] {
  const [gapFrames, gain] = [Math.round(GAP_SECONDS * sampleRateHz), dbToGain(gainDb)]
  const frames = gapFrames + outputs.length * (sweep.length + gapFrames)
  const channels: [Float32Array, Float32Array] = [new Float32Array(frames), new Float32Array(frames)]
  const scaled = Float64Array.from(sweep).map((sample) => gain * sample)
  outputs.forEach((output, turn) =>
    channels[output].set(scaled, gapFrames + turn * (sweep.length + gapFrames)),
  )
  return channels
}

interface Transforms {
  readonly forward: Spectrum
  /** The inverse is the conjugate of `forward` times these. */
  readonly inverseGains: Float64Array
}

/** Any exponential sweep, with what deconvolving needs to know of it. */
export class Sweep {
  readonly frames: number
  /** L: the time in which the frequency rises by a factor of e. */
  readonly secondsPerNeper: number
  private readonly secondsAt1kHz: number
  /** The median of frequency times power. */
  private readonly pinkPower: number
  private kept?: Transforms

  constructor(
    private readonly samples: ArrayLike<number>,
    readonly sampleRateHz: number,
    name = 'The sweep',
  ) {
    this.frames = samples.length
    const size = nextPowerOfTwo(samples.length)
    const plain = spectrumOf(samples, size)
    const timed = spectrumOf(
      Float64Array.from(samples).map((sample, frame) => (sample * frame) / sampleRateHz),
      size,
    )
    const span = Math.min(FITTED_HZ.to, 0.4 * sampleRateHz) / FITTED_HZ.from
    const points = Array.from({ length: FITTED_POINTS }, (_, point) => {
      const hz = FITTED_HZ.from * span ** (point / (FITTED_POINTS - 1))
      const bin = Math.round((hz * size) / sampleRateHz)
      const power = plain.re[bin] ** 2 + plain.im[bin] ** 2
      const seconds = (timed.re[bin] * plain.re[bin] + timed.im[bin] * plain.im[bin]) / power
      return { nepers: Math.log(hz / 1000), seconds, pinkPower: hz * power }
    })
    const [nepers, seconds] = [points.map((each) => each.nepers), points.map((each) => each.seconds)]
    const middle = mean(nepers)
    const centred = nepers.map((value) => value - middle)
    this.secondsPerNeper = dot(centred, seconds) / dot(centred, centred)
    this.secondsAt1kHz = mean(seconds) - this.secondsPerNeper * middle
    this.pinkPower = median(points.map((each) => each.pinkPower))
    const stray = median(
      seconds.map((value, at) => Math.abs(value - this.secondsAt1kHz - this.secondsPerNeper * nepers[at])),
    )
    if (!(this.secondsPerNeper > 0.01 && stray < MOST_STRAY * this.secondsPerNeper))
      throw new Refusal(`${name} is not one rising exponential sweep; "auricle sweep" writes one.`)
  }

  /** When the sweep passes this frequency. */
  secondsAt(frequencyHz: number): number {
    return this.secondsAt1kHz + this.secondsPerNeper * Math.log(frequencyHz / 1000)
  }

  /** How long before the response this harmonic's lies. */
  harmonicLeadFrames(order: number): number {
    return Math.round(this.secondsPerNeper * Math.log(order) * this.sampleRateHz)
  }

  transforms(size: number): Transforms {
    if (this.kept?.inverseGains.length === size / 2 + 1) return this.kept
    const forward = spectrumOf(this.samples, size)
    const { re, im } = forward
    const inverseGains = new Float64Array(re.length)
    for (let bin = 0; bin < re.length; bin++) {
      const floor = (REGULARISATION * this.pinkPower) / Math.max(20, (bin * this.sampleRateHz) / size)
      inverseGains[bin] = (1 + REGULARISATION) / (re[bin] * re[bin] + im[bin] * im[bin] + floor)
    }
    return (this.kept = { forward, inverseGains })
  }
}
