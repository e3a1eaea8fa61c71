import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { addScaled, dot } from '../../../dsp/vectors'
import { gaussian, seededRandom } from '../../../dsp/random'

export interface Eigenpair {
  readonly value: number
  readonly vector: Float64Array
}

/**
 * The largest eigenvalues of a symmetric operator with no negative ones, largest first, by Lanczos's method
 * with full reorthogonalisation. Returns fewer than `count` if its rank is lower.
 */
export function strongestEigenpairs(
  apply: (vector: Float64Array) => Float64Array,
  size: number,
  count: number,
): Eigenpair[] {
  const random = seededRandom(3)
  const steps = Math.min(size, 2 * count + 10)
  const basis: Float64Array[] = []
  const projected = Matrix.zeros(steps, steps)
  let next = apply(new Float64Array(size).map(() => gaussian(random)))
  const floor = 1e-9 * Math.max(1, Math.sqrt(dot(next, next)))
  for (let step = 0; step < steps; step++) {
    const length = Math.sqrt(dot(next, next))
    if (length <= floor) break
    const vector = next.map((value) => value / length)
    basis.push(vector)
    next = apply(vector)
    projected.set(step, step, dot(next, vector))
    if (step > 0) projected.set(step, step - 1, length).set(step - 1, step, length)
    for (let pass = 0; pass < 2; pass++)
      for (const earlier of basis) addScaled(next, earlier, -dot(next, earlier))
  }
  if (basis.length === 0) return []
  const last = basis.length - 1
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    projected.subMatrix(0, last, 0, last),
    {
      assumeSymmetric: true,
    },
  )
  return realEigenvalues
    .map((value, column) => ({ value, column }))
    .filter(({ value }) => value > floor)
    .sort((a, b) => b.value - a.value)
    .slice(0, count)
    .map(({ value, column }) => {
      const vector = new Float64Array(size)
      for (const [row, term] of basis.entries()) addScaled(vector, term, eigenvectorMatrix.get(row, column))
      return { value, vector }
    })
}
