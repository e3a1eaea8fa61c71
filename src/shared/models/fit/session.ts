import { seededRandom } from '../../dsp/random'
import type { ReportProgress } from '../../progress'
import { Refusal } from '../../refusal'
import { BUNDLED_PRIOR, toneOf } from './bundled-prior'
import { ConsistencyCheck, isListening } from './consistency'
import {
  type Consistency,
  type FitResult,
  type FitTarget,
  type FitTrial,
  MAX_FIT_TRIALS,
  MEDIAN_CONE,
  type Probe,
} from './data'
import { wrapPolarDeg } from '../listener/interaural'
import { findingsOf, headphoneCorrectionOf } from './findings'
import { AnswerModel, type Observation } from './likelihood'
import { posteriorDraws } from './posterior'
import { conePrior, type FitPrior } from './prior'
import { ProbeChoice } from './probe-choice'
import { ProbeMaker } from './probes'
import { refiner } from './refine'
import { targetOf } from './target'

export interface FitOptions {
  readonly seed?: number
  /** Earlier trials to go on from, of any seed and any prior. */
  readonly trials?: readonly FitTrial[]
  readonly prior?: FitPrior
  /** The top of the listener's hearing. Without it, every band counts as heard. */
  readonly highestHz?: number
}

/** The population's best guess, for a listener who gave no answers. */
export function bestGuess(prior: FitPrior = BUNDLED_PRIOR): FitTarget {
  return targetOf(prior, [])
}

/** A guided fit. All that it learns of the listener is where they point. */
export class FitSession {
  private readonly seed: number
  private readonly prior: FitPrior
  private readonly highestHz?: number
  private readonly probes: ProbeMaker
  private readonly model: AnswerModel
  private readonly check: ConsistencyCheck
  private readonly observations: Observation[]
  private answered: readonly FitTrial[]
  private waiting?: Probe
  private choice?: ProbeChoice

  constructor({ seed = 1, trials = [], prior = BUNDLED_PRIOR, highestHz }: FitOptions = {}) {
    this.seed = Math.floor(seededRandom(seed)() * 2 ** 31)
    this.prior = prior
    this.highestHz = highestHz
    const median = conePrior(prior, MEDIAN_CONE)
    this.probes = new ProbeMaker(median)
    this.model = new AnswerModel(median, toneOf(prior), highestHz)
    this.check = new ConsistencyCheck(this.model)
    this.answered = [...trials]
    this.observations = trials.map((trial) => this.model.observationOf(trial))
  }

  get trials(): readonly FitTrial[] {
    return this.answered
  }

  /** The same probe until it is answered. */
  next(): Probe {
    if (this.answered.length >= MAX_FIT_TRIALS)
      throw new Refusal(`A fit holds at most ${MAX_FIT_TRIALS} trials; finish it, or start a new one.`)
    return (this.waiting ??= (this.choice ??= new ProbeChoice(this.probes, this.model, this.seed)).next(
      this.observations,
    ))
  }

  /** 0° is ahead, 90° above and 180° behind. Any other turn of the circle is wrapped. */
  answer(polarDeg: number): FitTrial {
    if (!Number.isFinite(polarDeg))
      throw new Refusal(`An answer must be an angle in degrees, not ${polarDeg}.`)
    const trial = { probe: this.next(), answerDeg: wrapPolarDeg(polarDeg) }
    this.answered = [...this.answered, trial]
    this.observations.push(this.model.observationOf(trial))
    this.waiting = undefined
    return trial
  }

  consistency(): Consistency {
    return this.check.of(this.observations)
  }

  /** Depends on the trials, the hearing limit and the prior alone. The session can go on after it. */
  result(report?: ReportProgress): FitResult {
    const { model, observations, prior, highestHz } = this
    const known = { consistency: this.consistency(), ...(highestHz !== undefined && { highestHz }) }
    if (!isListening(known.consistency))
      return { ...known, accepted: observations.length === 0, target: bestGuess(prior) }
    const draws = posteriorDraws(model, observations, report)
    const listeners = draws.map((weights) => model.listenerAt(weights))
    const weights = prior.components.map(
      (_, k) => draws.reduce((sum, draw) => sum + draw[k], 0) / draws.length,
    )
    return {
      ...known,
      accepted: true,
      target: targetOf(prior, weights, refiner(prior, draws, highestHz)),
      headphoneCorrectionDb: headphoneCorrectionOf(listeners),
      findings: findingsOf(listeners, model.median),
    }
  }
}
