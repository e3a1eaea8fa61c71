import { addScaled, dot } from '../../../dsp/vectors'
import type { Learner } from '../../learner'
import { FIT_BANDS, MEDIAN_CONE } from '../data'
import { strongestEigenpairs } from './eigen'
import { type FitPrior, packEar, TABLE_LENGTH } from '../prior'
import { EAR_LENGTH, type TrainingSubject, trainingSubjectOf } from './training-ears'

const COMPONENTS = 48

/** Four rows at a time, which reads and writes the sum a quarter as often. */
function blend(rows: readonly Float32Array[], weights: readonly number[]): Float64Array {
  const sum = new Float64Array(EAR_LENGTH)
  for (let first = 0; first < rows.length; first += 4) {
    const [a, b, c, d] = [0, 1, 2, 3].map((step) => rows[first + step] ?? rows[0])
    const [p, q, r, s] = Float64Array.from([0, 1, 2, 3], (step) => weights[first + step] ?? 0)
    for (let at = 0; at < EAR_LENGTH; at++) sum[at] += p * a[at] + q * b[at] + r * c[at] + s * d[at]
  }
  return sum
}

function medianSlopesOf(ear: Float32Array, mean: Float64Array): Float64Array {
  const slopes = new Float64Array(TABLE_LENGTH)
  for (let to = 0, at = MEDIAN_CONE * TABLE_LENGTH; to < TABLE_LENGTH; to++, at++)
    if (to % FIT_BANDS > 0) slopes[to] = ear[at] - mean[at] - ear[at - 1] + mean[at - 1]
  return slopes
}

interface Component {
  readonly sign: 1 | -1
  readonly variance: number
  /** Over the whole sphere, one standard deviation strong. */
  levels(): Float64Array
}

function componentsOf(
  rows: readonly Float32Array[],
  mean: Float64Array,
  sign: 1 | -1,
  count: number,
): Component[] {
  const slopes = rows.map((row) => medianSlopesOf(row, mean))
  const covariance = (vector: Float64Array): Float64Array => {
    const result = new Float64Array(TABLE_LENGTH)
    for (const row of slopes) addScaled(result, row, dot(row, vector) / rows.length)
    return result
  }
  return strongestEigenpairs(covariance, TABLE_LENGTH, count).map(({ value, vector }) => ({
    sign,
    variance: value,
    levels: () => {
      const weights = slopes.map((row) => dot(row, vector) / (Math.sqrt(value) * rows.length))
      // An eigenvector's sign is arbitrary. This one does not depend on rounding.
      const turn = weights.reduce((sum, weight) => sum + weight ** 3, 0) < 0 ? -1 : 1
      return blend(
        rows,
        weights.map((weight) => turn * weight),
      )
    },
  }))
}

/**
 * Principal components of the median plane's band-to-band slopes, which is what the listener model hears. Each
 * is a blend of the training ears, and the same blend extends it over the sphere.
 */
export function priorOf(subjects: readonly TrainingSubject[]): FitPrior {
  const variants = subjects.flatMap((subject) => subject.variants)
  const toneDb = Array.from({ length: FIT_BANDS }, (_, band) => {
    const sumDb = subjects.reduce(
      (sum, subject) => sum + subject.toneDb[band] + subject.toneDb[FIT_BANDS + band],
      0,
    )
    return Math.round((50 * sumDb) / subjects.length) / 100 + 0
  })
  const sums = variants.map(({ sum }) => sum)
  const differences = variants.map(({ difference }) => difference)
  const mean = blend(
    sums,
    sums.map(() => 1 / sums.length),
  )
  const components = [
    ...componentsOf(sums, mean, 1, COMPONENTS),
    ...componentsOf(differences, new Float64Array(EAR_LENGTH), -1, COMPONENTS / 2),
  ]
    .sort((a, b) => b.variance - a.variance)
    .slice(0, COMPONENTS)
    .map((component) => ({ sign: component.sign, ear: packEar(component.levels(), false) }))
  return { subjects: subjects.length, toneDb, mean: packEar(mean, true), components }
}

export function priorLearner(): Learner<FitPrior> {
  const subjects: TrainingSubject[] = []
  return { add: (view) => void subjects.push(trainingSubjectOf(view)), finish: () => priorOf(subjects) }
}
