/**
 * A Gaussian process over band levels: the prior's covariance, tapered over bands, plus a local term for what is a
 * person's own. An unknown filter for each ear takes up the loudspeaker and the microphones.
 */
import { mean } from '../../dsp/averages'
import { Cholesky } from '../../dsp/cholesky'
import { addScaled, dot } from '../../dsp/vectors'
import { angleBetweenDeg, type Direction } from '../../hrtf/direction'
import { FIT_BANDS, FIT_LATERALS_DEG, FIT_POLARS_DEG, SPECTRUM_LENGTH, SPHERE_LENGTH } from '../fit/data'
import { unpack } from '../fit/packing'
import { sharesAt } from '../fit/shaping/goal'
import { fromInteraural } from '../listener/interaural'
import { FINE_STEP_DB, type MeasurePrior, SUBJECT_STEP_DB } from './prior'
import { addLevels, addScaledBands, posed, posedShares, POSES, scaled, scalings } from './variants'

/** Covariance falls as exp(−bands² / this). */
const BAND_SPREAD = { shared: 128, local: 2 }
const LOCAL = { share: 0.25, reachDeg: 25 }
/** In dB²: of each ear's unknown filter, of a take's level as its distance changes, and of each band's noise. */
const VARIANCE = { filter: 900, take: 1, noise: 1 }

const byBandsApart = (spread: number): Float64Array =>
  new Float64Array(FIT_BANDS).map((_, apart) => Math.exp(-(apart ** 2) / spread))

export const GRID = FIT_LATERALS_DEG.flatMap((lateralDeg) =>
  FIT_POLARS_DEG.map((polarDeg) => fromInteraural({ lateralDeg, polarDeg })),
)

function transposed(matrix: Float64Array): Float64Array {
  const [size, result] = [Math.sqrt(matrix.length), new Float64Array(matrix.length)]
  for (let row = 0; row < size; row++)
    for (let column = 0; column < size; column++) result[column * size + row] = matrix[row * size + column]
  return result
}

/** The mean product of every two of the rows' places. */
function productsOf(rows: readonly Float64Array[]): Float64Array {
  const [size, count] = [rows[0].length, rows.length]
  const columns = new Float64Array(size * count)
  rows.forEach((row, at) => row.forEach((value, place) => (columns[place * count + at] = value)))
  const products = new Float64Array(size * size)
  // Two by two, which reads each value half as often. The size is even.
  for (let i = 0; i < size; i += 2)
    for (let j = 0; j <= i; j += 2) {
      let [ac, ad, bc, bd] = [0, 0, 0, 0]
      for (let p = i * count, q = j * count, end = p + count; p < end; p++, q++) {
        const a = columns[p]
        const b = columns[p + count]
        const c = columns[q]
        const d = columns[q + count]
        ac += a * c
        ad += a * d
        bc += b * c
        bd += b * d
      }
      products[i * size + j] = products[j * size + i] = ac / count
      products[i * size + j + 1] = products[(j + 1) * size + i] = ad / count
      products[(i + 1) * size + j] = products[j * size + i + 1] = bc / count
      products[(i + 1) * size + j + 1] = products[(j + 1) * size + i + 1] = bd / count
    }
  return products
}

/** The prior, ready for levels measured at these directions: `[direction][ear][band]`, where flat is 0 dB. */
export class Conditioning {
  /** `[lateral][polar][ear][band]`, like all spheres here. */
  readonly subjects: readonly Float64Array[]
  readonly meanSphereDb = new Float64Array(SPHERE_LENGTH)
  private readonly spreadSphereDb: Float64Array
  /** `[subject][pose]`: their levels at the directions, before scaling. */
  private readonly rows: readonly Float64Array[]
  private readonly meanDb: Float64Array
  private readonly spreadDb: Float64Array
  private readonly covariance: Cholesky
  private readonly taper = byBandsApart(BAND_SPREAD.shared)
  private readonly localTaper = byBandsApart(BAND_SPREAD.local)

  constructor(
    prior: MeasurePrior,
    readonly directions: readonly Direction[],
  ) {
    const storedMeanDb = unpack(prior.mean, FINE_STEP_DB, 2)
    const sumDb = new Float64Array(SPHERE_LENGTH)
    this.subjects = prior.subjects.map((text) => {
      const sphereDb = unpack(text, SUBJECT_STEP_DB, 1)
      addScaled(sphereDb, storedMeanDb, 1)
      addScaled(sumDb, sphereDb, 1 / (prior.subjects.length * POSES.length * scalings().length))
      return sphereDb
    })
    for (const pose of POSES)
      for (const matrix of scalings()) addScaledBands(this.meanSphereDb, posed(sumDb, pose), matrix)
    this.spreadSphereDb = unpack(prior.spread, FINE_STEP_DB, 2)

    const size = directions.length * SPECTRUM_LENGTH
    const shares = POSES.map((pose) => directions.map((direction) => posedShares(sharesAt(direction), pose)))
    this.rows = this.subjects.flatMap((sphereDb) =>
      POSES.map(({ mirrored }, pose) => {
        const row = new Float64Array(size)
        shares[pose].forEach((each, at) => addLevels(row, at * SPECTRUM_LENGTH, sphereDb, each, mirrored))
        return row
      }),
    )
    const [products, moments] = [productsOf(this.rows), new Float64Array(size * size)]
    const [rowSumDb, share] = [new Float64Array(size), 1 / scalings().length]
    for (const row of this.rows) addScaled(rowSumDb, row, share / this.rows.length)
    this.meanDb = new Float64Array(size)
    for (const matrix of scalings()) {
      addScaledBands(this.meanDb, rowSumDb, matrix)
      addScaled(moments, scaled(transposed(scaled(products, matrix)), matrix), share)
    }
    this.spreadDb = this.meanDb.map((db, i) => Math.sqrt(Math.max(0, moments[i * size + i] - db * db)))
    this.covariance = new Cholesky(this.covarianceFrom(moments))
  }

  private covarianceFrom(moments: Float64Array): Float64Array {
    const { meanDb, spreadDb, directions } = this
    const size = meanDb.length
    const nearness = directions.map((direction) => this.nearnessOf(direction))
    for (let i = 0; i < size; i++)
      for (let j = 0, own = Math.floor(i / SPECTRUM_LENGTH); j <= i; j++) {
        const [other, apart] = [Math.floor(j / SPECTRUM_LENGTH), Math.abs((i % FIT_BANDS) - (j % FIT_BANDS))]
        let value = (moments[i * size + j] - meanDb[i] * meanDb[j]) * this.taper[apart]
        if (i % SPECTRUM_LENGTH < FIT_BANDS === j % SPECTRUM_LENGTH < FIT_BANDS) {
          value += spreadDb[i] * spreadDb[j] * nearness[own][other] * this.localTaper[apart]
          if (apart === 0) value += VARIANCE.filter
        }
        moments[i * size + j] = value + (own === other ? VARIANCE.take : 0) + (i === j ? VARIANCE.noise : 0)
      }
    return moments
  }

  private nearnessOf(direction: Direction): number[] {
    return this.directions.map(
      (other) => LOCAL.share * Math.exp(-angleBetweenDeg(direction, other) / LOCAL.reachDeg),
    )
  }

  private residualOf(levelsDb: Float64Array): Float64Array {
    const residualDb = levelsDb.map((db, at) => db - this.meanDb[at])
    const overallDb = mean(residualDb)
    return residualDb.map((db) => db - overallDb)
  }

  /** How unlike any person the levels are. A clean measurement gives 0.3 to 0.7. */
  misfitOf(levelsDb: Float64Array): number {
    const residualDb = this.residualOf(levelsDb)
    return dot(residualDb, this.covariance.solve(residualDb)) / residualDb.length
  }

  /** The posterior mean over the whole grid, free of the loudspeaker and the microphones. */
  estimate(levelsDb: Float64Array): Float64Array {
    const alpha = this.covariance.solve(this.residualOf(levelsDb))
    const sphereDb = this.meanSphereDb.slice()
    this.addSharedPart(sphereDb, alpha)
    this.addLocalPart(sphereDb, alpha)
    return sphereDb
  }

  /** Reduces `alpha` to a weight for each variant and band, and sums the variants with those. */
  private addSharedPart(sphereDb: Float64Array, alpha: Float64Array): void {
    const share = 1 / (this.rows.length * scalings().length)
    const totals = new Float64Array(FIT_BANDS)
    const weightsOf = (variantDb: Float64Array): Float64Array => {
      const [byBand, weights] = [new Float64Array(FIT_BANDS), new Float64Array(FIT_BANDS)]
      for (let at = 0; at < alpha.length; at++)
        byBand[at % FIT_BANDS] += (variantDb[at] - this.meanDb[at]) * alpha[at]
      for (let band = 0; band < FIT_BANDS; band++)
        for (let other = 0; other < FIT_BANDS; other++)
          weights[band] += share * this.taper[Math.abs(band - other)] * byBand[other]
      addScaled(totals, weights, 1)
      return weights
    }
    const blend = new Float64Array(FIT_BANDS ** 2)
    POSES.forEach((pose, turn) => {
      const sumDb = new Float64Array(SPHERE_LENGTH)
      this.subjects.forEach((subjectDb, subject) => {
        blend.fill(0)
        for (const matrix of scalings()) {
          const weights = weightsOf(scaled(this.rows[subject * POSES.length + turn], matrix))
          for (let at = 0; at < blend.length; at++)
            blend[at] += weights[Math.floor(at / FIT_BANDS)] * matrix[at]
        }
        addScaledBands(sumDb, subjectDb, blend)
      })
      addScaled(sphereDb, posed(sumDb, pose), 1)
    })
    for (let at = 0; at < SPHERE_LENGTH; at++) sphereDb[at] -= totals[at % FIT_BANDS] * this.meanSphereDb[at]
  }

  private addLocalPart(sphereDb: Float64Array, alpha: Float64Array): void {
    const pulls = alpha.map((_, at) => {
      const first = at - (at % FIT_BANDS)
      let pull = 0
      for (let from = first; from < first + FIT_BANDS; from++)
        pull += this.localTaper[Math.abs(at - from)] * this.spreadDb[from] * alpha[from]
      return pull
    })
    GRID.forEach((direction, point) =>
      this.nearnessOf(direction).forEach((nearness, take) => {
        for (let at = 0, to = point * SPECTRUM_LENGTH; at < SPECTRUM_LENGTH; at++, to++)
          sphereDb[to] += nearness * this.spreadSphereDb[to] * pulls[take * SPECTRUM_LENGTH + at]
      }),
    )
  }
}
