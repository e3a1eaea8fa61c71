/**
 * How likely an answer is from a listener of the prior, with analytic gradients: the model of Baumgartner,
 * Majdak and Laback (2014) in the median plane, on the prior's polar angles, with lapses.
 */
import { RADIANS_PER_DEGREE } from '../../hrtf/direction'
import { risingSlopesOf } from '../listener/listener'
import { FIT_BANDS, FIT_POLARS_DEG, type FitTrial, POLAR_STEP_DEG } from './data'
import { type ConePrior, listenerOf } from './prior'

const ROWS = FIT_POLARS_DEG.length
const SLOPES = FIT_BANDS - 1
/** A template has one similarity for each `[polar][ear]`. */
const CELLS = 2 * ROWS
const SCATTER_DEG = 17
const LAPSES = 0.05

/** A listener's keenness is fitted too, by two more standard normal weights after the components'. */
const SENSITIVITY_DB = { mean: 0.7, spread: 0.2 }
const SELECTIVITY_PER_DB = { median: 4.5, logSpread: 0.25 }
export const KEENNESS_WEIGHTS = 2

function slopesOf(levelsDb: ArrayLike<number>): Float64Array {
  const slopes = new Float64Array((levelsDb.length / FIT_BANDS) * SLOPES)
  for (let at = 0, from = 0; at < slopes.length; from++)
    for (let band = 0; band < SLOPES; band++, from++) slopes[at++] = levelsDb[from + 1] - levelsDb[from]
  return slopes
}

function rising(slopes: Float64Array): Float64Array {
  for (let at = 0; at < slopes.length; at++) slopes[at] = (slopes[at] + Math.abs(slopes[at])) / 2
  return slopes
}

const CIRCLE_DEG = Array.from({ length: 72 }, (_, step) => 5 * step - 90)
const scatter = (deg: number): number =>
  Math.exp((Math.cos(deg * RADIANS_PER_DEGREE) - 1) / (SCATTER_DEG * RADIANS_PER_DEGREE) ** 2)
const MEAN_SCATTER = CIRCLE_DEG.reduce((sum, deg) => sum + scatter(deg), 0) / CIRCLE_DEG.length
const HEARD_DEG = CIRCLE_DEG.filter((deg) => deg >= FIT_POLARS_DEG[0] && deg <= FIT_POLARS_DEG[ROWS - 1])
const share = (row: number, deg: number): number =>
  Math.max(0, 1 - Math.abs(deg - FIT_POLARS_DEG[row]) / POLAR_STEP_DEG)
const ROW_WIDTHS = Float64Array.from(FIT_POLARS_DEG, (_, row) =>
  HEARD_DEG.reduce((sum, deg) => sum + share(row, deg), 0),
)

/** How much each row's similarity adds to this answer. */
export function reachOf(answerDeg: number): Float64Array {
  const scattered = HEARD_DEG.map((deg) => scatter(answerDeg - deg) / MEAN_SCATTER)
  return Float64Array.from(FIT_POLARS_DEG, (_, row) =>
    HEARD_DEG.reduce((sum, deg, at) => sum + share(row, deg) * scattered[at], 0),
  )
}

export interface Observation {
  readonly slopes: Float64Array
  readonly reach: Float64Array
}

export function observationOf({ probe, answerDeg }: FitTrial): Observation {
  return { slopes: risingSlopesOf(probe.levelsDb), reach: reachOf(answerDeg) }
}

export interface Template {
  /** Rising slopes: `[polar][ear][slope]`. */
  readonly slopes: Float64Array
  readonly sensitivityDb: number
  readonly selectivityPerDb: number
}

/** Fills `[polar][ear]`, and returns the sum round the circle. */
function compare(
  template: Template,
  probe: Float64Array,
  similarity: Float64Array,
  excessDb: Float64Array,
): number {
  const { slopes, sensitivityDb, selectivityPerDb } = template
  let total = 0
  for (let cell = 0, at = 0; cell < CELLS; cell++) {
    let sum = 0
    for (let from = (cell & 1) * SLOPES, end = from + SLOPES; from < end; from++)
      sum += Math.abs(slopes[at++] - probe[from])
    excessDb[cell] = sum / SLOPES - sensitivityDb
    // The cap keeps a probe unlike any ear from making every similarity 0.
    similarity[cell] = 1 / (1 + Math.exp(Math.min(200, selectivityPerDb * excessDb[cell])))
    total += ROW_WIDTHS[cell >> 1] * similarity[cell]
  }
  return total
}

const similarity = new Float64Array(CELLS)
const excessDb = new Float64Array(CELLS)

/** Where a listener hears a probe, for `likelihoodOf`. Linear, so that beliefs can be averaged. */
export function beliefOf(template: Template, probeSlopes: Float64Array): Float64Array {
  const total = compare(template, probeSlopes, similarity, excessDb)
  const belief = new Float64Array(ROWS)
  for (let row = 0; row < ROWS; row++) belief[row] = (similarity[2 * row] + similarity[2 * row + 1]) / total
  return belief
}

/** As a multiple of a guess's likelihood. */
export function likelihoodOf(belief: Float64Array, reach: Float64Array): number {
  let sum = 0
  for (let row = 0; row < ROWS; row++) sum += belief[row] * reach[row]
  return (1 - LAPSES) * sum + LAPSES
}

export class AnswerModel {
  /** How many weights describe a listener. */
  readonly size: number
  private readonly slopes: ConePrior

  constructor({ mean, components }: ConePrior) {
    this.slopes = { mean: slopesOf(mean), components: components.map(slopesOf) }
    this.size = components.length + KEENNESS_WEIGHTS
  }

  template(weights: Float64Array): Template {
    const { median, logSpread } = SELECTIVITY_PER_DB
    return {
      slopes: rising(listenerOf(this.slopes, weights)),
      sensitivityDb: SENSITIVITY_DB.mean + SENSITIVITY_DB.spread * weights[this.size - 2],
      selectivityPerDb: median * Math.exp(logSpread * weights[this.size - 1]),
    }
  }

  /** The log posterior, up to a constant. Fills `gradient`. */
  logPosterior(weights: Float64Array, observations: readonly Observation[], gradient: Float64Array): number {
    const template = this.template(weights)
    const { slopes, selectivityPerDb } = template
    const bySlope = new Float64Array(slopes.length)
    let [value, bySensitivity, byLogSelectivity] = [0, 0, 0]
    for (const { slopes: probe, reach } of observations) {
      const total = compare(template, probe, similarity, excessDb)
      let heard = 0
      for (let cell = 0; cell < CELLS; cell++) heard += (reach[cell >> 1] * similarity[cell]) / total
      const likelihood = (1 - LAPSES) * heard + LAPSES
      value += Math.log(likelihood)
      const scale = (-selectivityPerDb * (1 - LAPSES)) / (likelihood * total)
      for (let cell = 0; cell < CELLS; cell++) {
        const s = similarity[cell]
        const byExcess = scale * (reach[cell >> 1] - heard * ROW_WIDTHS[cell >> 1]) * s * (1 - s)
        bySensitivity -= byExcess
        byLogSelectivity += byExcess * excessDb[cell]
        const step = (2 * byExcess) / SLOPES
        // A comparison used as a number: a branch here is mispredicted half of the time.
        for (let at = cell * SLOPES, from = (cell & 1) * SLOPES, end = at + SLOPES; at < end; at++)
          bySlope[at] += step * (+(slopes[at] > probe[from++]) - 0.5)
      }
    }
    for (let at = 0; at < slopes.length; at++) bySlope[at] *= +(slopes[at] > 0)
    for (const [k, component] of this.slopes.components.entries()) {
      let sum = 0
      for (let at = 0; at < bySlope.length; at++) sum += bySlope[at] * component[at]
      gradient[k] = sum
    }
    gradient[this.size - 2] = SENSITIVITY_DB.spread * bySensitivity
    gradient[this.size - 1] = SELECTIVITY_PER_DB.logSpread * byLogSelectivity
    for (let k = 0; k < this.size; k++) {
      value -= weights[k] ** 2 / 2
      gradient[k] -= weights[k]
    }
    return value
  }
}
