import { gaussian, seededRandom } from '../../dsp/random'
import type { Consistency } from './data'
import { type AnswerModel, beliefOf, likelihoodOf, type Observation, type Template } from './likelihood'

const DRAWS = 32
export const FEWEST_TRIALS = 20
/** Mean evidence for each trial from simulated listeners who guess, and who attend. */
const GUESSING = -0.4
const ATTENTIVE = 0.2

/** Tells listening from guessing, with nothing fitted: a fit would explain some of any answers. */
export class ConsistencyCheck {
  private readonly population: Template[]
  private readonly beliefs: Float64Array[] = []

  constructor(model: AnswerModel) {
    const random = seededRandom(2)
    this.population = Array.from({ length: DRAWS }, () =>
      model.template(new Float64Array(model.size).map(() => gaussian(random))),
    )
  }

  /** `observations` may only grow from call to call. */
  of(observations: readonly Observation[]): Consistency {
    for (const { slopes } of observations.slice(this.beliefs.length))
      this.beliefs.push(meanOf(this.population.map((template) => beliefOf(template, slopes))))
    const trials = observations.length
    if (trials === 0)
      return { evidence: 0, percent: 0, verdict: 'too-few', sentence: 'There are no answers yet.' }

    // Two ways not to listen: pointing anywhere, and pointing at likely places whatever is played.
    const anyProbe = meanOf(this.beliefs)
    let [overGuessing, overHabit] = [0, 0]
    for (const [trial, { reach }] of observations.entries()) {
      const likelihood = likelihoodOf(this.beliefs[trial], reach)
      overGuessing += Math.log(likelihood)
      overHabit += Math.log(likelihood / likelihoodOf(anyProbe, reach))
    }
    const evidence = Math.min(overGuessing, overHabit)
    const share = (evidence / trials - GUESSING) / (ATTENTIVE - GUESSING)
    const percent = Math.round(100 * Math.max(0, Math.min(1, share)))
    return { evidence, percent, ...judge(trials, evidence) }
  }
}

function meanOf(beliefs: readonly Float64Array[]): Float64Array {
  return beliefs[0].map((_, row) => beliefs.reduce((sum, belief) => sum + belief[row], 0) / beliefs.length)
}

function judge(trials: number, evidence: number): Pick<Consistency, 'verdict' | 'sentence'> {
  if (trials < FEWEST_TRIALS)
    return {
      verdict: 'too-few',
      sentence: `It takes ${FEWEST_TRIALS} answers to tell whether they follow the sounds.`,
    }
  if (evidence >= 0) return { verdict: 'consistent', sentence: 'The answers follow the sounds.' }
  return {
    verdict: 'inconsistent',
    sentence:
      'The answers follow the sounds too little to tell from guessing, and a fit to them would do harm, so the ' +
      'population’s best guess is kept. Check the headphones, rest, and start again.',
  }
}
