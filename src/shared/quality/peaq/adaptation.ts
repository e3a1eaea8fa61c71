import { type Bands, smoothingOf } from './bands'

/** Level and pattern adaptation for one channel: takes out the slow differences that a listener gets used to. */
export class Adaptation {
  /** The latest frame's adapted patterns. */
  readonly reference: Float64Array
  readonly test: Float64Array
  private readonly smoothing: Float64Array
  private readonly referenceLevels: Float64Array
  private readonly testLevels: Float64Array
  private readonly products: Float64Array
  private readonly squares: Float64Array
  /** Running totals over the bands, from which any span's mean is one subtraction. */
  private readonly referenceTotals: Float64Array
  private readonly testTotals: Float64Array
  private readonly referenceCorrections: Float64Array
  private readonly testCorrections: Float64Array

  /** Corrections are averaged over neighbours: 3 below and 4 above for 109 bands, 1 and 1 for the filter bank. */
  constructor(
    bands: Bands,
    private readonly bandsBelow: number,
    private readonly bandsAbove: number,
  ) {
    const zeros = (): Float64Array => new Float64Array(bands.count)
    this.smoothing = smoothingOf(bands, 0.008, 0.05)
    this.reference = zeros()
    this.test = zeros()
    this.referenceLevels = zeros()
    this.testLevels = zeros()
    this.products = zeros()
    this.squares = zeros()
    this.referenceCorrections = zeros()
    this.testCorrections = zeros()
    this.referenceTotals = new Float64Array(bands.count + 1)
    this.testTotals = new Float64Array(bands.count + 1)
  }

  process(referenceExcitation: Float64Array, testExcitation: Float64Array): void {
    this.adaptLevel(referenceExcitation, testExcitation)
    this.adaptPattern()
  }

  private adaptLevel(reference: Float64Array, test: Float64Array): void {
    const { smoothing, referenceLevels, testLevels } = this
    let shared = 0
    let total = 0
    for (let k = 0; k < smoothing.length; k++) {
      const a = smoothing[k]
      referenceLevels[k] = a * referenceLevels[k] + (1 - a) * reference[k]
      testLevels[k] = a * testLevels[k] + (1 - a) * test[k]
      shared += Math.sqrt(referenceLevels[k] * testLevels[k])
      total += testLevels[k]
    }
    const correction = (shared / total) * (shared / total)
    const referenceGain = Math.min(1, 1 / correction)
    const testGain = Math.min(1, correction)
    for (let k = 0; k < smoothing.length; k++) {
      this.reference[k] = referenceGain * reference[k]
      this.test[k] = testGain * test[k]
    }
  }

  private adaptPattern(): void {
    const { smoothing, reference, test, products, squares, referenceTotals, testTotals } = this
    const { referenceCorrections, testCorrections } = this
    const count = smoothing.length
    for (let k = 0; k < count; k++) {
      const a = smoothing[k]
      products[k] = a * products[k] + (1 - a) * test[k] * reference[k]
      squares[k] = a * squares[k] + (1 - a) * reference[k] * reference[k]
      const ratio = products[k] / squares[k]
      referenceTotals[k + 1] = referenceTotals[k] + (ratio < 1 ? ratio : 1)
      testTotals[k + 1] = testTotals[k] + (ratio < 1 ? 1 : 1 / ratio)
    }
    for (let k = 0; k < count; k++) {
      const a = smoothing[k]
      const from = Math.max(0, k - this.bandsBelow)
      const to = Math.min(count, k + this.bandsAbove + 1)
      const share = (1 - a) / (to - from)
      referenceCorrections[k] =
        a * referenceCorrections[k] + share * (referenceTotals[to] - referenceTotals[from])
      testCorrections[k] = a * testCorrections[k] + share * (testTotals[to] - testTotals[from])
      reference[k] *= referenceCorrections[k]
      test[k] *= testCorrections[k]
    }
  }
}
