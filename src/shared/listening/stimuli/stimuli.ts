import { mean, sum } from '../../dsp/averages'
import { applyBiquads } from '../../dsp/biquad-cascade'
import { dbToGain } from '../../dsp/decibels'
import { convolve, energyOf, magnitudeOf, nextPowerOfTwo } from '../../dsp/fft'
import { kWeightingAt } from '../../dsp/meters/k-weighting'
import { EARS, type HrirPair, mapEars } from '../../hrtf/hrtf-set'
import { Refusal } from '../../refusal'
import { renderInMemory } from '../../render/offline'
import type { StereoSound } from '../../render/plan'
import type { LoudspeakerFormat } from '../../render/renderers/loudspeakers/filters'
import { responsesOf } from '../../render/responses'
import { afterReference } from '../after-reference'
import { levelsOf, type Protocol, type Stimulus } from '../protocol'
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
import { arrivalOf, rovedWindow, sharedTailFrames, throughWindow, windowOf } from './timing'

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

/** K-weighted energy of both ears, spread over the length of the signal that made it. */
function powerOf(ears: HrirPair, signalFrames: number): number {
  return sum(EARS.map((ear) => energyOf(applyBiquads(kWeightingAt(TEST_RATE_HZ), ears[ear])))) / signalFrames
}

/**
 * Makes the sound of any trial of a protocol. A stimulus begins and ends at the same moments in every condition and
 * position, and each rendered sound is matched in loudness before its rove. Where only the conditions are to be
 * matched, each position then gets back its level relative to the others.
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
    return afterReference(this.protocol, trial, this.renderers[trial.stimulus])
  }

  private mono(
    stimulus: MonoStimulus,
    signalFor: (seed: number) => Float64Array,
  ): (trial: Trial) => StereoSound {
    const { conditions, positions } = this.protocol
    const taps = Math.max(...this.pairs.flat().map(({ left }) => left.length))
    const size = Math.max(LOUDNESS_FFT_SIZE, nextPowerOfTwo(taps))
    const typical = weightedPowers(signalFor(0), size)
    const powerThrough = (response: Float64Array): number =>
      sum(magnitudeOf(response, size).map((magnitude, bin) => magnitude ** 2 * typical[bin]))
    const relativeGains = this.pairs.map((pairs, condition) => {
      const powers = pairs.map(({ left, right }) => powerThrough(left) + powerThrough(right))
      const what = `"${stimulus.name}" through "${conditions[condition].name}"`
      const gains = powers.map((power) => gainFor(power, what))
      return gains.map((gain) =>
        levelsOf(this.protocol) === 'positions' ? 1 : gainFor(mean(powers), what) / gain,
      )
    })
    const window = windowOf([signalFor(0)], sharedTailFrames(this.pairs.flat()))
    const arrivals = this.pairs.map((pairs) => pairs.map(arrivalOf))
    return ({ condition, target, roveDb, noiseSeed }) => {
      const at = positions.findIndex(
        (one) => one.azimuthDeg === target.azimuthDeg && one.elevationDeg === target.elevationDeg,
      )
      const [signal, pair] = [signalFor(noiseSeed), this.pairs[condition][at]]
      const whole = mapEars((ear) => convolve(signal, pair[ear]))
      const ears = throughWindow(whole, arrivals[condition][at], rovedWindow(window, noiseSeed))
      const gain = gainFor(powerOf(ears, signal.length), `"${stimulus.name}"`) * relativeGains[condition][at]
      return placed(ears, gain * dbToGain(roveDb), onsetSecondsOf(stimulus), ears.left.length)
    }
  }

  private programme(stimulus: Stimulus, { format, channels }: Excerpt): (trial: Trial) => StereoSound {
    const feeds = channels.map(fadeEdges)
    const plans = this.plans.map((plan) => plan(format, 'matched'))
    const pairs = plans.map((plan) =>
      responsesOf(plan).filter((pair, at) => format.directions[at] && energyOf(pair.left) > 0),
    )
    const window = windowOf(feeds, pairs.flat().length > 0 ? sharedTailFrames(pairs.flat()) : 0)
    const arrivals = pairs.map((each) => mean(each.map(arrivalOf)) || 0)
    const mixes = plans.map((plan) => renderInMemory(plan, feeds, TEST_RATE_HZ))
    const render = ({ condition, roveDb, noiseSeed }: Omit<Trial, 'stimulus' | 'target'>): StereoSound => {
      const ears = throughWindow(mixes[condition], arrivals[condition], rovedWindow(window, noiseSeed))
      const gain = gainFor(powerOf(ears, feeds[0].length), 'That part of the programme')
      return placed(ears, gain * dbToGain(roveDb), onsetSecondsOf(stimulus), ears.left.length)
    }
    // Silence is refused before the first trial.
    plans.forEach((_, condition) => render({ condition, roveDb: 0, noiseSeed: 0 }))
    return render
  }
}
