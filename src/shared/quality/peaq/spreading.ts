import type { Bands } from './bands'
import { workspace } from './workspace'

/**
 * The FFT model's spreading over frequency: 27 dB/Bark downwards, a slope that depends on level upwards, and
 * contributions added in the power 0.4. Both sides are geometric series, so the double sum only multiplies.
 */
export class Spreading {
  private readonly count: number
  private readonly logSlopes: Float64Array
  private readonly levelExponent: number
  private readonly downwardTotals: Float64Array
  private readonly downwardRatio: number
  private readonly scales: Float64Array

  constructor({ count, centresHz }: Bands, stepBark: number) {
    const down = 10 ** (-2.7 * stepBark)
    this.count = count
    this.logSlopes = centresHz.map((hz) => -0.1 * Math.LN10 * stepBark * (24 + 230 / hz))
    this.levelExponent = 0.2 * stepBark
    this.downwardTotals = centresHz.map((_, k) => (down * (1 - down ** k)) / (1 - down))
    this.downwardRatio = down ** 0.4
    this.scales = new Float64Array(count).fill(1)
    const ofOnes = new Float64Array(count)
    this.apply(this.scales, ofOnes)
    this.scales.set(ofOnes.map((value) => 1 / value))
  }

  /** Scaled so that a pattern of ones stays one. */
  apply(pitch: Float64Array, into: Float64Array): void {
    const { count, logSlopes, levelExponent, downwardTotals, downwardRatio, scales } = this
    const work = workspace()
    const logPitch = work.rows[0]
    const ratios = work.rows[1]
    const sources = work.rows[2]
    const sums = work.rows[3]
    logPitch.set(pitch)
    work.log(logPitch, count)
    // The ratio from band to band upwards, in the power 0.4, and what is left of a source past the last band.
    for (let k = 0; k < count; k++) {
      const logUp = logSlopes[k] + levelExponent * logPitch[k]
      ratios[k] = 0.4 * logUp
      ratios[count + k] = (count - k) * logUp
    }
    work.exp(ratios, 2 * count)
    for (let k = 0; k < count; k++) {
      const fall = 1 - ratios[k] * ratios[k] * Math.sqrt(ratios[k])
      const upwardTotal = Math.abs(fall) < 1e-9 ? count - k : (1 - ratios[count + k]) / fall
      sources[k] = pitch[k] / (downwardTotals[k] + upwardTotal)
    }
    work.power(sources, count, 0.4)
    for (let k = count - 1, downward = 0; k >= 0; k--)
      sums[k] = downward = downward * downwardRatio + sources[k]
    work.kernel.spreadUpwards(sources.byteOffset, ratios.byteOffset, sums.byteOffset, count)
    for (let k = 0; k < count; k++) into[k] = sums[k] * sums[k] * Math.sqrt(sums[k]) * scales[k]
  }
}
