import { gaussian, seededRandom } from '../../dsp/random'
import type { ReportProgress } from '../../progress'
import type { AnswerModel, Observation } from './likelihood'

const FRICTION = 0.7
const SETTLING_STEPS = 40
const STEPS = 320
/** Neighbouring steps are much alike. */
const THINNING = 4
/** Steps times trials: bounds the wait for a long session's result. */
const WORK = 64_000

/** Wanders among the listeners who could have given the answers, by Langevin dynamics with momentum. */
export class PosteriorWalk {
  readonly weights: Float64Array
  private readonly momentum: Float64Array
  private readonly gradient: Float64Array

  constructor(
    private readonly model: AnswerModel,
    private readonly random: () => number,
  ) {
    this.weights = new Float64Array(model.size)
    this.momentum = new Float64Array(model.size)
    this.gradient = new Float64Array(model.size)
  }

  step(observations: readonly Observation[]): void {
    const { weights, momentum, gradient } = this
    // The posterior narrows with the square root of the trials.
    const time = 0.3 / Math.sqrt(1 + observations.length / 50)
    const kept = Math.exp(-FRICTION * time)
    this.model.logPosterior(weights, observations, gradient)
    for (let k = 0; k < weights.length; k++) {
      const pushed = momentum[k] + time * gradient[k]
      momentum[k] = kept * pushed + Math.sqrt(1 - kept * kept) * gaussian(this.random)
      weights[k] += (time * (pushed + momentum[k])) / 2
    }
  }
}

/** Weights drawn from the posterior. The same answers always give the same draws. */
export function posteriorDraws(
  model: AnswerModel,
  observations: readonly Observation[],
  report?: ReportProgress,
): Float64Array[] {
  const walk = new PosteriorWalk(model, seededRandom(1))
  const steps = SETTLING_STEPS + Math.min(STEPS, Math.round(WORK / observations.length))
  const draws: Float64Array[] = []
  for (let step = 0; step < steps; step++) {
    report?.(step / steps)
    walk.step(observations)
    if (step >= SETTLING_STEPS && step % THINNING === 0) draws.push(walk.weights.slice())
  }
  return draws
}
