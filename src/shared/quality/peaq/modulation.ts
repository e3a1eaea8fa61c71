import { type Bands, PEAQ_RATE_HZ, smoothingOf } from './bands'
import { workspace } from './workspace'

/** How fast each band's envelope moves, for one channel of one signal. */
export class Modulation {
  private readonly smoothing: Float64Array
  private readonly framesPerSecond: number
  private readonly compressedNoise: Float64Array
  private readonly previous: Float64Array
  private readonly envelope: Float64Array
  private readonly change: Float64Array

  constructor(bands: Bands) {
    this.smoothing = smoothingOf(bands, 0.008, 0.05)
    this.framesPerSecond = PEAQ_RATE_HZ / bands.hopSamples
    this.compressedNoise = bands.internalNoise.map((noise) => noise ** 0.3)
    this.previous = new Float64Array(bands.count)
    this.envelope = new Float64Array(bands.count)
    this.change = new Float64Array(bands.count)
  }

  process(unsmeared: Float64Array, into: Float64Array): void {
    const { smoothing, previous, envelope, change, framesPerSecond } = this
    const work = workspace()
    const row = work.rows[0]
    row.set(unsmeared)
    work.power(row, smoothing.length, 0.3)
    for (let k = 0; k < smoothing.length; k++) {
      const a = smoothing[k]
      const compressed = row[k]
      envelope[k] = a * envelope[k] + (1 - a) * compressed
      change[k] = a * change[k] + (1 - a) * framesPerSecond * Math.abs(compressed - previous[k])
      previous[k] = compressed
      into[k] = change[k] / (1 + envelope[k] / 0.3)
    }
  }

  /** The latest frame's weight in averages of the modulation difference. The factor is 100 (basic) or 1. */
  frameWeight(noiseFactor: number): number {
    const { envelope, compressedNoise } = this
    let sum = 0
    for (let k = 0; k < envelope.length; k++)
      sum += envelope[k] / (envelope[k] + noiseFactor * compressedNoise[k])
    return sum
  }
}

/** In percent. Modulation that the test signal lacks counts `lossWeight` times. */
export function modulationDifference(
  reference: Float64Array,
  test: Float64Array,
  lossWeight: number,
  offset: number,
): number {
  let sum = 0
  for (let k = 0; k < reference.length; k++) {
    const added = test[k] - reference[k]
    sum += (added >= 0 ? added : -lossWeight * added) / (offset + reference[k])
  }
  return (100 * sum) / reference.length
}
