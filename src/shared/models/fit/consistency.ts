import { seededRandom } from '../../dsp/random'
import { addScaled } from '../../dsp/vectors'
import type { Consistency } from './data'
import { type AnswerModel, joined, type Observation } from './likelihood'
import type { Hypothesis } from './perception'
import { likelihoodOf } from './pointing'

const DRAWS = 32
export const FEWEST_TRIALS = 20
/** In standard deviations. A normal variable passes it once in 200 times, and a guesser's evidence is nearly normal. */
const LEAST_EVIDENCE = 2.58
/** The evidence of a typical attentive simulated listener, over the square root of the trials. */
const ATTENTIVE = 0.45

/**
 * Tells listening from guessing: do the answers suit their own probes better than each other's? Favoured places suit
 * all probes alike, so they count for nothing. Nothing is fitted, since a fit would explain some of any answers.
 */
export class ConsistencyCheck {
  private readonly population: Hypothesis[]
  private readonly beliefs: Float64Array[] = []
  /** `[probe][answer]`: the population's log likelihood. */
  private readonly fits: number[][] = []

  constructor(private readonly model: AnswerModel) {
    const random = seededRandom(2)
    this.population = Array.from({ length: DRAWS }, () => model.listenerAt(model.drawWeights(random)))
  }

  /** `observations` may only grow from call to call. */
  of(observations: readonly Observation[]): Consistency {
    const trials = observations.length
    if (trials === 0)
      return { evidence: 0, percent: 0, verdict: 'too-few', sentence: 'There are no answers yet.' }
    this.takeIn(observations)
    const evidence = diagonalScore(this.fits)
    const percent = Math.round(100 * Math.max(0, Math.min(1, evidence / Math.sqrt(trials) / ATTENTIVE)))
    return { evidence, percent, ...judge(trials, evidence) }
  }

  private takeIn(observations: readonly Observation[]): void {
    const { beliefs, fits } = this
    const soundsDb = joined(observations.slice(beliefs.length).map(({ heardDb }) => heardDb))
    const known = beliefs.length
    for (const listener of this.population)
      for (const [at, belief] of this.model.beliefsOf(listener, soundsDb).entries())
        addScaled((beliefs[known + at] ??= new Float64Array(belief.length)), belief, 1 / DRAWS)
    for (const [probe, belief] of beliefs.entries()) {
      const row = (fits[probe] ??= [])
      while (row.length < beliefs.length)
        row.push(Math.log(likelihoodOf(belief, observations[row.length].reach)))
    }
  }
}

/** How far a square matrix's trace lies above its mean over all orders of the columns, in standard deviations (Hoeffding, 1951). */
export function diagonalScore(matrix: readonly (readonly number[])[]): number {
  const size = matrix.length
  const [rowMeans, columnMeans] = [new Float64Array(size), new Float64Array(size)]
  for (let row = 0; row < size; row++)
    for (let column = 0; column < size; column++) {
      rowMeans[row] += matrix[row][column] / size
      columnMeans[column] += matrix[row][column] / size
    }
  const mean = rowMeans.reduce((sum, each) => sum + each, 0) / size
  let [trace, squares] = [0, 0]
  for (let row = 0; row < size; row++) {
    trace += matrix[row][row] - rowMeans[row] - columnMeans[row] + mean
    for (let column = 0; column < size; column++)
      squares += (matrix[row][column] - rowMeans[row] - columnMeans[column] + mean) ** 2
  }
  // With one answer to everything, only rounding is left.
  return squares < 1e-12 ? 0 : trace / Math.sqrt(squares / (size - 1))
}

export function isListening({ evidence }: Consistency): boolean {
  return evidence > LEAST_EVIDENCE
}

function judge(trials: number, evidence: number): Pick<Consistency, 'verdict' | 'sentence'> {
  if (evidence > LEAST_EVIDENCE) return { verdict: 'consistent', sentence: 'The answers follow the sounds.' }
  if (trials < FEWEST_TRIALS)
    return {
      verdict: 'too-few',
      sentence: `It takes ${FEWEST_TRIALS} answers or more to tell whether they follow the sounds.`,
    }
  return {
    verdict: 'inconsistent',
    sentence:
      'The answers cannot be told from guessing, and a fit to them would do harm, so the population’s best guess ' +
      'is kept. Check the headphones, rest, and add trials or start again.',
  }
}
