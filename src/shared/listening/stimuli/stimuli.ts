import { mean, sum } from '../../dsp/averages'
import { dbToGain } from '../../dsp/decibels'
import { convolve, magnitudeOf, nextPowerOfTwo } from '../../dsp/fft'
import { EARS, type HrirPair, mapEars } from '../../hrtf/hrtf-set'
import { Refusal } from '../../refusal'
import { renderInMemory } from '../../render/offline'
import type { StereoSound } from '../../render/plan'
import type { LoudspeakerFormat } from '../../render/renderers/loudspeakers/filters'
import type { Protocol, Stimulus } from '../protocol'
import type { Trial } from '../run'
import { type ConditionPlan, responsesAt } from './responses'
import {
  fadeEdges,
  framesOf,
  type MonoStimulus,
  shaped,
  TEST_LOUDNESS_DB,
  TEST_RATE_HZ,
  weightedPowers,
  whiteNoise,
} from './signals'

/** A piece of the programme at the test's rate, and the loudspeakers that it is heard through. */
export interface Excerpt {
  readonly format: LoudspeakerFormat
  readonly channels: Float64Array[]
}

export interface Recordings {
  mono(stimulus: Extract<Stimulus, { kind: 'clip' | 'file' }>): ArrayLike<number>
  excerpt(stimulus: Extract<Stimulus, { kind: 'programme' }>): Excerpt
}

/** Silence before every sound, in which the transport fades the sound before it out and itself in. */
export const LEAD_SECONDS = 0.1
const LOUDNESS_FFT_SIZE = 8192

export function onsetSecondsOf(stimulus: Stimulus): number {
  return LEAD_SECONDS + (stimulus.kind === 'programme' ? 0 : stimulus.silenceSeconds)
}

export function gainFor(power: number, what: string): number {
  if (!(power > 0 && Number.isFinite(power)))
    throw new Refusal(`${what} is silent or damaged, so it cannot be tested.`)
  return dbToGain(TEST_LOUDNESS_DB) / Math.sqrt(power)
}

export function placed(ears: HrirPair, gain: number, onsetSeconds: number, frames: number): StereoSound {
  const onset = framesOf(onsetSeconds)
  return mapEars((ear) => {
    const sound = new Float32Array(onset + frames)
    for (let frame = 0; frame < ears[ear].length; frame++) sound[onset + frame] = gain * ears[ear][frame]
    return sound
  })
}

/** Noise in one ear only, through no HRTF. */
export function headphoneCheck(side: 'left' | 'right'): StereoSound {
  const noise = fadeEdges(whiteNoise(0.6, 1))
  const gain = gainFor(sum(weightedPowers(noise, LOUDNESS_FFT_SIZE)), 'The check')
  return placed(
    mapEars((ear) => (ear === side ? noise : new Float64Array())),
    gain / 2,
    LEAD_SECONDS,
    noise.length,
  )
}

/**
 * Makes the sound of any trial of a protocol. A stimulus lasts equally long in every condition and position.
 * Where the listener locates, a condition has one gain for all positions, so they keep their relative levels. Where
 * the listener rates or compares, each position is matched by itself.
 */
export class TrialRenderer {
  /** `[condition][position]` */
  private readonly pairs: HrirPair[][]
  private readonly renderers: ((trial: Trial) => StereoSound)[]

  constructor(
    private readonly protocol: Protocol,
    private readonly plans: readonly ConditionPlan[],
    recordings: Recordings,
  ) {
    this.pairs = plans.map((plan) => responsesAt(plan, protocol.positions))
    this.renderers = protocol.stimuli.map((stimulus) => {
      if (stimulus.kind === 'programme') return this.programme(stimulus, recordings.excerpt(stimulus))
      if (stimulus.kind === 'noise')
        return this.mono(stimulus, (seed) => shaped(whiteNoise(stimulus.seconds, seed), stimulus))
      const signal = shaped(recordings.mono(stimulus), stimulus)
      return this.mono(stimulus, () => signal)
    })
  }

  render(trial: Trial): StereoSound {
    return this.renderers[trial.stimulus](trial)
  }

  private mono(
    stimulus: MonoStimulus,
    signalFor: (seed: number) => Float64Array,
  ): (trial: Trial) => StereoSound {
    const { answer, conditions, positions } = this.protocol
    const taps = Math.max(...this.pairs.flat().map(({ left }) => left.length))
    const size = Math.max(LOUDNESS_FFT_SIZE, nextPowerOfTwo(taps))
    const typical = weightedPowers(signalFor(0), size)
    const powerThrough = (response: Float64Array): number =>
      sum(magnitudeOf(response, size).map((magnitude, bin) => magnitude ** 2 * typical[bin]))
    const eachPosition = answer.kind === 'rating' || answer.kind === 'abx'
    const gains = this.pairs.map((pairs, condition) => {
      const powers = pairs.map(({ left, right }) => powerThrough(left) + powerThrough(right))
      const what = `"${stimulus.name}" through "${conditions[condition].name}"`
      return powers.map((power) => gainFor(eachPosition ? power : mean(powers), what))
    })
    return ({ condition, target, roveDb, noiseSeed }) => {
      const at = positions.findIndex(
        (one) => one.azimuthDeg === target.azimuthDeg && one.elevationDeg === target.elevationDeg,
      )
      const signal = signalFor(noiseSeed)
      const ears = mapEars((ear) => convolve(signal, this.pairs[condition][at][ear]))
      return placed(
        ears,
        gains[condition][at] * dbToGain(roveDb),
        onsetSecondsOf(stimulus),
        signal.length + taps,
      )
    }
  }

  private programme(stimulus: Stimulus, { format, channels }: Excerpt): (trial: Trial) => StereoSound {
    const feeds = channels.map(fadeEdges)
    const mixes = this.plans.map((plan) => renderInMemory(plan(format, 'matched'), feeds, TEST_RATE_HZ))
    const frames = Math.max(...mixes.map(({ left }) => left.length))
    const gains = mixes.map((mix) => {
      const power = sum(EARS.map((ear) => sum(weightedPowers(mix[ear], LOUDNESS_FFT_SIZE))))
      return gainFor((power * mix.left.length) / feeds[0].length, 'That part of the programme')
    })
    return ({ condition, roveDb }) =>
      placed(mixes[condition], gains[condition] * dbToGain(roveDb), onsetSecondsOf(stimulus), frames)
  }
}
