import { type Bands, bandsOf, barkToHz, hzToBark, outerEarGain, PEAQ_RATE_HZ } from './bands'

export const FRAME_SAMPLES = 2048
export const HOP_SAMPLES = 1024
const BIN_HZ = PEAQ_RATE_HZ / FRAME_SAMPLES

/** The FFT model's bands from 80 Hz to 18 kHz. Edges follow the Bark formula, not the standard's rounded table. */
export class FftBands {
  readonly bands: Bands
  /** How many bins, from 0, reach any band. */
  readonly bins: number
  /** The mask as a share of the excitation. */
  readonly maskGains: Float64Array
  private readonly firstBins: Int32Array
  /** Band k's weights are `weights[starts[k]]` up to `weights[starts[k + 1]]`. */
  private readonly starts: Int32Array
  private readonly weights: Float64Array

  /** 0.25 Bark gives the basic version's 109 bands, 0.5 the advanced version's 55. */
  constructor(readonly stepBark: number) {
    const [lowestBark, highestBark] = [hzToBark(80), hzToBark(18_000)]
    const count = Math.ceil((highestBark - lowestBark) / stepBark)
    const centresHz = new Float64Array(count)
    const weights: number[] = []
    this.firstBins = new Int32Array(count)
    this.starts = new Int32Array(count + 1)
    for (let k = 0; k < count; k++) {
      const lowerBark = lowestBark + k * stepBark
      const upperBark = Math.min(lowerBark + stepBark, highestBark)
      const [lower, upper] = [barkToHz(lowerBark) / BIN_HZ, barkToHz(upperBark) / BIN_HZ]
      centresHz[k] = barkToHz((lowerBark + upperBark) / 2)
      this.firstBins[k] = Math.round(lower)
      for (let bin = Math.round(lower); bin <= Math.round(upper); bin++) {
        const overlap = Math.min(upper, bin + 0.5) - Math.max(lower, bin - 0.5)
        weights.push(overlap * outerEarGain(bin * BIN_HZ) ** 2)
      }
      this.starts[k + 1] = weights.length
    }
    this.weights = Float64Array.from(weights)
    this.bins = Math.round(18_000 / BIN_HZ) + 1
    this.bands = bandsOf(centresHz, HOP_SAMPLES)
    this.maskGains = centresHz.map((_, k) => 10 ** (-0.1 * (k * stepBark <= 12 ? 3 : 0.25 * k * stepBark)))
  }

  /** The power in each band, after the outer ear, of a magnitude spectrum taken before it. */
  group(magnitudes: Float64Array, into: Float64Array): void {
    const { firstBins, starts, weights } = this
    for (let k = 0; k < firstBins.length; k++) {
      let sum = 0
      for (let at = starts[k], end = starts[k + 1], bin = firstBins[k]; at < end; at++, bin++)
        sum += weights[at] * magnitudes[bin] * magnitudes[bin]
      into[k] = Math.max(1e-12, sum)
    }
  }
}
