import type { Biquad } from '../biquad'
import { gainToDb, powerToDb } from '../decibels'
import { kWeightingAt } from './k-weighting'
import { TruePeak } from './true-peak'

/** Each is −Infinity while there is nothing to measure. */
export interface Loudness {
  readonly momentaryLufs: number
  readonly shortTermLufs: number
  readonly integratedLufs: number
  readonly truePeakDbtp: number
}

const STEP_SECONDS = 0.1
const MOMENTARY_STEPS = 4
const SHORT_TERM_STEPS = 30
const ABSOLUTE_GATE_LUFS = -70
const RELATIVE_GATE_LU = -10
const BINS_PER_LU = 50
const BINS = 100 * BINS_PER_LU
/** A filter's state is cleared below this, because denormal numbers are slow. */
const TINY = 1e-20

function lufsOf(power: number): number {
  return -0.691 + powerToDb(power)
}

function binOf(lufs: number): number {
  return Math.max(0, Math.min(BINS - 1, Math.floor((lufs - ABSOLUTE_GATE_LUFS) * BINS_PER_LU)))
}

/**
 * Loudness and true peak by ITU-R BS.1770, with the 0.4 s and 3 s windows of EBU R 128. Gating blocks go into a
 * histogram, so a day's measurement needs no more memory or time than a second's.
 */
export class LoudnessMeter {
  /** Of each channel's power: 1 in front, 1.41 at the sides, 0 for LFE. */
  weights: readonly number[]
  private readonly sections: Biquad[]
  /** `[channel][4]` */
  private readonly states: Float64Array
  private readonly truePeak: TruePeak
  private readonly stepFrames: number
  private readonly stepPowers = new Float64Array(SHORT_TERM_STEPS)
  private readonly binPowers = new Float64Array(BINS)
  private readonly binCounts = new Uint32Array(BINS)
  private steps = 0
  private framesInStep = 0
  private energy = 0

  constructor(
    private readonly channels: number,
    sampleRateHz: number,
  ) {
    this.weights = Array.from({ length: channels }, () => 1)
    this.sections = kWeightingAt(sampleRateHz)
    this.states = new Float64Array(4 * channels)
    this.truePeak = new TruePeak(channels, sampleRateHz)
    this.stepFrames = Math.round(STEP_SECONDS * sampleRateHz)
  }

  /** `inputs` is `[channel][frame]`, and holds only finite numbers. */
  process(inputs: readonly Float32Array[], frames: number): void {
    this.truePeak.process(inputs, frames)
    for (let done = 0; done < frames;) {
      const count = Math.min(frames - done, this.stepFrames - this.framesInStep)
      for (let channel = 0; channel < this.channels; channel++)
        if (this.weights[channel] > 0) this.addEnergy(channel, inputs[channel], done, done + count)
      done += count
      this.framesInStep += count
      if (this.framesInStep === this.stepFrames) this.endStep()
    }
  }

  reset(): void {
    this.stepPowers.fill(0)
    this.binPowers.fill(0)
    this.binCounts.fill(0)
    this.steps = this.framesInStep = this.energy = this.truePeak.peak = 0
  }

  read(): Loudness {
    const gated = (lufs: number): number => (lufs > ABSOLUTE_GATE_LUFS ? lufs : -Infinity)
    return {
      momentaryLufs: gated(lufsOf(this.recentPower(MOMENTARY_STEPS))),
      shortTermLufs: gated(lufsOf(this.recentPower(SHORT_TERM_STEPS))),
      integratedLufs: this.lufsFromBin(binOf(this.lufsFromBin(0) + RELATIVE_GATE_LU)),
      truePeakDbtp: gainToDb(this.truePeak.peak),
    }
  }

  private addEnergy(channel: number, input: Float32Array, from: number, to: number): void {
    const { states } = this
    const { b0, b1, b2, a1, a2 } = this.sections[0]
    const { b0: d0, b1: d1, b2: d2, a1: c1, a2: c2 } = this.sections[1]
    const at = 4 * channel
    let shelf1 = states[at]
    let shelf2 = states[at + 1]
    let pass1 = states[at + 2]
    let pass2 = states[at + 3]
    let energy = 0
    for (let frame = from; frame < to; frame++) {
      const sample = input[frame]
      const shelved = b0 * sample + shelf1
      shelf1 = b1 * sample - a1 * shelved + shelf2
      shelf2 = b2 * sample - a2 * shelved
      const weighted = d0 * shelved + pass1
      pass1 = d1 * shelved - c1 * weighted + pass2
      pass2 = d2 * shelved - c2 * weighted
      energy += weighted * weighted
    }
    states[at] = Math.abs(shelf1) > TINY ? shelf1 : 0
    states[at + 1] = Math.abs(shelf2) > TINY ? shelf2 : 0
    states[at + 2] = Math.abs(pass1) > TINY ? pass1 : 0
    states[at + 3] = Math.abs(pass2) > TINY ? pass2 : 0
    this.energy += this.weights[channel] * energy
  }

  private endStep(): void {
    this.stepPowers[this.steps++ % SHORT_TERM_STEPS] = this.energy / this.stepFrames
    this.energy = this.framesInStep = 0
    const power = this.recentPower(MOMENTARY_STEPS)
    const lufs = lufsOf(power)
    if (this.steps < MOMENTARY_STEPS || lufs <= ABSOLUTE_GATE_LUFS) return
    this.binPowers[binOf(lufs)] += power
    this.binCounts[binOf(lufs)]++
  }

  private recentPower(steps: number): number {
    let sum = 0
    for (let step = Math.max(0, this.steps - steps); step < this.steps; step++)
      sum += this.stepPowers[step % SHORT_TERM_STEPS]
    return sum / steps
  }

  private lufsFromBin(first: number): number {
    let power = 0
    let count = 0
    for (let bin = first; bin < BINS; bin++) {
      power += this.binPowers[bin]
      count += this.binCounts[bin]
    }
    return count === 0 ? -Infinity : lufsOf(power / count)
  }
}
