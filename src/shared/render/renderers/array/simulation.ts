import { SOUND_M_PER_SECOND } from '../../../dsp/air'
import { dbToGain } from '../../../dsp/decibels'
import {
  newSpectrum,
  nextPowerOfTwo,
  signalInto,
  signalOf,
  type Spectrum,
  spectrumInto,
  spectrumOf,
} from '../../../dsp/fft'
import { exactBandShare } from '../../../dsp/resampling/fractional-delay'
import { gaussian, seededRandom } from '../../../dsp/random'
import { type Direction, RADIANS_PER_DEGREE } from '../../../hrtf/direction'
import { binFrequenciesHz, rotated } from './filters'
import { checkGeometry, microphoneAzimuthRad, type RingGeometry } from './ring'
import { type ByOrder, pressureOf, radialTerms } from './sphere'

/** Distant sources, as they would be heard at the ring's centre with the sphere taken away. */
export interface PlaneWaves {
  readonly frames: number
  /** One for each wave. */
  readonly gains: readonly number[]
  /** Overwrites each wave's block with its samples from `startFrame` on. */
  read(startFrame: number, into: readonly Float32Array[]): void
  directionAt(wave: number, frame: number): Direction
}

export interface Simulation {
  readonly ring: RingGeometry
  readonly sampleRateHz: number
  /** The RMS level of each microphone's own white noise. */
  readonly noiseDbfs?: number
  readonly seed?: number
}

/** Responses are tabulated every 0.125° and interpolated. */
const TABLE_STEPS = 1440

/** The response of a microphone by its angle to the source, each computed when it is first needed. */
class SphereResponses {
  readonly taps: number
  readonly leadFrames: number
  private readonly terms: ByOrder[]
  private readonly table: (Spectrum | undefined)[] = new Array<undefined>(TABLE_STEPS + 1)

  constructor({ ring, sampleRateHz }: Simulation) {
    const seconds = 0.003 + (8 * ring.ringRadiusM) / SOUND_M_PER_SECOND
    this.taps = Math.max(256, nextPowerOfTwo(seconds * sampleRateHz))
    this.leadFrames = (3 * this.taps) / 8
    this.terms = binFrequenciesHz(this.taps, sampleRateHz).map((hz) => radialTerms(ring, hz))
  }

  /** Adds `sound`, of twice `taps` points, as it reaches a microphone. */
  addInto(target: Spectrum, sound: Spectrum, cosine: number): void {
    const place = (Math.acos(cosine) / Math.PI) * TABLE_STEPS
    const step = Math.min(TABLE_STEPS - 1, Math.floor(place))
    const share = place - step
    const { re: lowRe, im: lowIm } = this.at(step)
    const { re: highRe, im: highIm } = this.at(step + 1)
    for (let bin = 0; bin < lowRe.length; bin++) {
      const re = lowRe[bin] + share * (highRe[bin] - lowRe[bin])
      const im = lowIm[bin] + share * (highIm[bin] - lowIm[bin])
      target.re[bin] += re * sound.re[bin] - im * sound.im[bin]
      target.im[bin] += re * sound.im[bin] + im * sound.re[bin]
    }
  }

  private at(step: number): Spectrum {
    return (this.table[step] ??= this.design(Math.cos((Math.PI * step) / TABLE_STEPS)))
  }

  private design(cosine: number): Spectrum {
    const spectrum = newSpectrum(this.taps)
    this.terms.forEach((terms, bin) => {
      // Like a converter's anti-aliasing filter. Without it the response would ring far past its length.
      const share = exactBandShare((2 * bin) / this.taps)
      const [re, im] = pressureOf(terms, cosine)
      spectrum.re[bin] = share * re
      spectrum.im[bin] = share * im
    })
    return spectrumOf(rotated(signalOf(spectrum), this.leadFrames), 2 * this.taps)
  }
}

/**
 * What the ring records of the waves, with the sphere's short tail, as `[frame][microphone]`.
 * Frame 0 is when a wave's first sample passes the centre. A moving source is crossfaded between its
 * directions about 5 ms apart. Every block is the same memory.
 */
export function* simulateBlocks(waves: PlaneWaves, simulation: Simulation): Generator<Float32Array> {
  const { ring, noiseDbfs, seed = 1 } = simulation
  const { microphones } = ring
  checkGeometry(ring)
  const responses = new SphereResponses(simulation)
  const { taps, leadFrames } = responses
  const sums = Array.from({ length: microphones }, () => newSpectrum(2 * taps))
  const overlaps = sums.map(() => new Float64Array(taps))
  const inputs = waves.gains.map(() => new Float32Array(taps))
  const faded = new Float64Array(taps)
  const [sound, signal] = [newSpectrum(2 * taps), new Float64Array(2 * taps)]
  const block = new Float32Array(taps * microphones)
  const random = seededRandom(seed)

  function add(part: ArrayLike<number>, { azimuthDeg, elevationDeg }: Direction): void {
    spectrumInto(part, sound)
    sums.forEach((sum, microphone) => {
      const acrossRad = microphoneAzimuthRad(microphone, microphones) - azimuthDeg * RADIANS_PER_DEGREE
      responses.addInto(sum, sound, Math.cos(elevationDeg * RADIANS_PER_DEGREE) * Math.cos(acrossRad))
    })
  }

  function addWave(wave: number, start: number): void {
    const samples = inputs[wave]
    if (samples.every((sample) => sample === 0)) return
    for (let frame = 0; frame < taps; frame++) samples[frame] *= waves.gains[wave]
    const [from, to] = [waves.directionAt(wave, start), waves.directionAt(wave, start + taps)]
    if (from.azimuthDeg === to.azimuthDeg && from.elevationDeg === to.elevationDeg) return add(samples, from)
    for (let frame = 0; frame < taps; frame++) faded[frame] = (samples[frame] * frame) / taps
    add(faded, to)
    for (let frame = 0; frame < taps; frame++) faded[frame] = samples[frame] - faded[frame]
    add(faded, from)
  }

  const end = waves.frames + taps - 1
  for (let start = 0; start < end; start += taps) {
    waves.read(start, inputs)
    for (let wave = 0; wave < inputs.length; wave++) addWave(wave, start)
    sums.forEach((sum, microphone) => {
      signalInto(sum, signal)
      const overlap = overlaps[microphone]
      for (let frame = 0; frame < taps; frame++) {
        block[frame * microphones + microphone] = signal[frame] + overlap[frame]
        overlap[frame] = signal[taps + frame]
      }
      sum.re.fill(0)
      sum.im.fill(0)
    })
    const kept = block.subarray(
      start === 0 ? leadFrames * microphones : 0,
      Math.min(taps, end - start) * microphones,
    )
    if (noiseDbfs !== undefined) {
      const gain = dbToGain(noiseDbfs)
      for (let index = 0; index < kept.length; index++) kept[index] += gain * gaussian(random)
    }
    yield kept
  }
}
