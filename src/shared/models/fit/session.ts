import bundled from '../../../../resources/learned.json'
import { seededRandom } from '../../dsp/random'
import type { ReportProgress } from '../../progress'
import { Refusal } from '../../refusal'
import { ConsistencyCheck } from './consistency'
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
import { AnswerModel, type Observation, observationOf } from './likelihood'
import { posteriorMean } from './posterior'
import { type ConePrior, conePrior, type FitPrior } from './prior'
import { ProbeChoice } from './probe-choice'
import { targetOf } from './target'

const BUNDLED_PRIOR = bundled.fit as unknown as FitPrior

export interface FitOptions {
  readonly seed?: number
  /** Earlier trials to go on from, of any seed and any prior. */
  readonly trials?: readonly FitTrial[]
  readonly prior?: FitPrior
}

/** The population's best guess, for a listener who gave no answers. */
export function bestGuess(prior: FitPrior = BUNDLED_PRIOR): FitTarget {
  return targetOf(prior, [])
}

export function fitTrials(trials: readonly FitTrial[], prior?: FitPrior, report?: ReportProgress): FitResult {
  return new FitSession({ trials, prior }).result(report)
}

/** A guided fit. All that it learns of the listener is where they point. */
export class FitSession {
  private readonly seed: number
  private readonly prior: FitPrior
  private readonly median: ConePrior
  private readonly model: AnswerModel
  private readonly check: ConsistencyCheck
  private readonly observations: Observation[]
  private answered: readonly FitTrial[]
  private waiting?: Probe
  private choice?: ProbeChoice

  constructor({ seed = 1, trials = [], prior = BUNDLED_PRIOR }: FitOptions = {}) {
    this.seed = Math.floor(seededRandom(seed)() * 2 ** 31)
    this.prior = prior
    this.median = conePrior(prior, MEDIAN_CONE)
    this.model = new AnswerModel(this.median)
    this.check = new ConsistencyCheck(this.model)
    this.answered = [...trials]
    this.observations = trials.map(observationOf)
  }

  get trials(): readonly FitTrial[] {
    return this.answered
  }

  /** The same probe until it is answered. */
  next(): Probe {
    if (this.answered.length >= MAX_FIT_TRIALS)
      throw new Refusal(`A fit holds at most ${MAX_FIT_TRIALS} trials; finish it, or start a new one.`)
    return (this.waiting ??= (this.choice ??= new ProbeChoice(this.median, this.model, this.seed)).next(
      this.observations,
    ))
  }

  /** 0° is ahead, 90° above and 180° behind. Any other turn of the circle is wrapped. */
  answer(polarDeg: number): FitTrial {
    if (!Number.isFinite(polarDeg))
      throw new Refusal(`An answer must be an angle in degrees, not ${polarDeg}.`)
    const trial = { probe: this.next(), answerDeg: wrapPolarDeg(polarDeg) }
    this.answered = [...this.answered, trial]
    this.observations.push(observationOf(trial))
    this.waiting = undefined
    return trial
  }

  consistency(): Consistency {
    return this.check.of(this.observations)
  }

  /** Depends on the trials and the prior alone. Takes up to a second, and the session can go on after it. */
  result(report?: ReportProgress): FitResult {
    const consistency = this.consistency()
    const accepted = consistency.evidence >= 0
    const weights =
      accepted && this.observations.length > 0 ? posteriorMean(this.model, this.observations, report) : []
    return { accepted, consistency, target: targetOf(this.prior, weights) }
  }
}
