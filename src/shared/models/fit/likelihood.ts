/** How likely the answers are from a listener of the prior, with analytic gradients. */
import { gaussian } from '../../dsp/random'
import { audibleBands } from '../listener/bands'
import { byComponents, coneAt } from './cue-distances'
import { FIT_BANDS, FIT_POLARS_DEG, type FitTrial, type Probe, SPECTRUM_LENGTH } from './data'
import { type Hypothesis, Perception } from './perception'
import { LAPSES, reachOf, reported, TOP_ROW } from './pointing'
import type { ConePrior } from './prior'
import { gradientByWeights, noGradient, TRAIT_WEIGHTS, traitsOf } from './traits'

const ROWS = FIT_POLARS_DEG.length

export interface Observation {
  /** The probe as it is heard through ideal diffuse-field headphones: `[ear][band]`. */
  readonly heardDb: Float64Array
  readonly reach: Float64Array
}

/** `[sound][ear][band]` */
export function joined(spectraDb: readonly Float64Array[]): Float64Array {
  const soundsDb = new Float64Array(spectraDb.length * SPECTRUM_LENGTH)
  for (const [at, spectrumDb] of spectraDb.entries()) soundsDb.set(spectrumDb, at * SPECTRUM_LENGTH)
  return soundsDb
}

export class AnswerModel {
  /** How many weights describe a listener: the prior's components, then the traits. */
  readonly size: number
  private readonly perception: Perception

  constructor(
    readonly median: ConePrior,
    private readonly toneDb: readonly number[],
    highestHz = Infinity,
  ) {
    this.size = median.components.length + TRAIT_WEIGHTS
    this.perception = new Perception(audibleBands(highestHz))
  }

  heardDb({ levelsDb }: Probe): Float64Array {
    return Float64Array.from(levelsDb, (db, at) => db + this.toneDb[at % FIT_BANDS])
  }

  observationOf({ probe, answerDeg }: FitTrial): Observation {
    return { heardDb: this.heardDb(probe), reach: reachOf(answerDeg) }
  }

  drawWeights(random: () => number): Float64Array {
    return new Float64Array(this.size).map(() => gaussian(random))
  }

  listenerAt(weights: Float64Array): Hypothesis {
    return { coneDb: coneAt(this.median, weights), traits: traitsOf(weights.subarray(-TRAIT_WEIGHTS)) }
  }

  /** Where the listener reports each sound, for `likelihoodOf`. Linear, so that beliefs can be averaged. */
  beliefsOf(listener: Hypothesis, soundsDb: Float64Array): Float64Array[] {
    const beliefs = this.perception.perceive(listener, soundsDb)
    return Array.from({ length: beliefs.length / ROWS }, (_, sound) =>
      reported(beliefs.subarray(sound * ROWS, (sound + 1) * ROWS), listener.traits),
    )
  }

  /** The log posterior, up to a constant. Fills `gradient`. */
  logPosterior(weights: Float64Array, observations: readonly Observation[], gradient: Float64Array): number {
    const listener = this.listenerAt(weights)
    const { frontAsBack, backAsFront } = listener.traits
    const beliefs = this.perception.perceive(listener, joined(observations.map(({ heardDb }) => heardDb)))
    const [byBelief, by] = [new Float64Array(beliefs.length), noGradient()]
    let value = 0
    for (let trial = 0, first = 0; trial < observations.length; trial++, first += ROWS) {
      const { reach } = observations[trial]
      let [heard, byFront, byBack] = [0, 0, 0]
      byBelief[first + TOP_ROW] = reach[TOP_ROW]
      for (let front = 0, back = ROWS - 1; front < TOP_ROW; front++, back--) {
        const gained = reach[back] - reach[front]
        byBelief[first + front] = reach[front] + frontAsBack * gained
        byBelief[first + back] = reach[back] - backAsFront * gained
        byFront += beliefs[first + front] * gained
        byBack -= beliefs[first + back] * gained
      }
      for (let at = first; at < first + ROWS; at++) heard += beliefs[at] * byBelief[at]
      const likelihood = (1 - LAPSES) * heard + LAPSES
      const scale = (1 - LAPSES) / likelihood
      value += Math.log(likelihood)
      for (let at = first; at < first + ROWS; at++) byBelief[at] *= scale
      by.frontAsBackLogit += scale * byFront * frontAsBack * (1 - frontAsBack)
      by.backAsFrontLogit += scale * byBack * backAsFront * (1 - backAsFront)
    }
    const { byRows } = this.perception.gradients(listener.traits, byBelief, by)
    gradient.set([...byComponents(this.median, byRows), ...gradientByWeights(by)])
    for (let k = 0; k < this.size; k++) {
      value -= weights[k] ** 2 / 2
      gradient[k] -= weights[k]
    }
    return value
  }
}
