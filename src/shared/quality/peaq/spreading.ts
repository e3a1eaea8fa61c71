import type { Bands } from './bands'

const LANES = 4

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
  private readonly sources: Float64Array
  private readonly ratios: Float64Array
  private readonly sums: Float64Array

  constructor({ count, centresHz }: Bands, stepBark: number) {
    const down = 10 ** (-2.7 * stepBark)
    this.count = count
    this.logSlopes = centresHz.map((hz) => -0.1 * Math.LN10 * stepBark * (24 + 230 / hz))
    this.levelExponent = 0.2 * stepBark
    this.downwardTotals = centresHz.map((_, k) => (down * (1 - down ** k)) / (1 - down))
    this.downwardRatio = down ** 0.4
    this.sources = new Float64Array(count + LANES)
    this.ratios = new Float64Array(count + LANES)
    this.sums = new Float64Array(count + LANES)
    this.scales = new Float64Array(count).fill(1)
    const ofOnes = new Float64Array(count)
    this.apply(this.scales, ofOnes)
    this.scales.set(ofOnes.map((value) => 1 / value))
  }

  /** Scaled so that a pattern of ones stays one. */
  apply(pitch: Float64Array, into: Float64Array): void {
    const { count, sources, ratios, sums, logSlopes, downwardTotals, scales } = this
    let downward = 0
    for (let k = count - 1; k >= 0; k--) {
      const logPitch = Math.log(pitch[k])
      const logUp = logSlopes[k] + this.levelExponent * logPitch
      const ratio = Math.exp(0.4 * logUp)
      const up = ratio * ratio * Math.sqrt(ratio)
      const upwardTotal = Math.abs(logUp) < 1e-9 ? count - k : (1 - Math.exp((count - k) * logUp)) / (1 - up)
      ratios[k] = ratio
      sources[k] = Math.exp(0.4 * (logPitch - Math.log(downwardTotals[k] + upwardTotal)))
      downward = downward * this.downwardRatio + sources[k]
      sums[k] = downward
    }
    this.spreadUpwards()
    for (let k = 0; k < count; k++) into[k] = sums[k] * sums[k] * Math.sqrt(sums[k]) * scales[k]
  }

  /** Four source bands at a time, because one alone waits on each of its own multiplications. */
  private spreadUpwards(): void {
    const { count, sources, ratios, sums } = this
    for (let l = 0; l < count; l += LANES) {
      const ratioA = ratios[l]
      const ratioB = ratios[l + 1]
      const ratioC = ratios[l + 2]
      const ratioD = ratios[l + 3]
      let a = sources[l]
      let b = sources[l + 1]
      let c = sources[l + 2]
      let d = sources[l + 3]
      sums[l + 1] += a *= ratioA
      sums[l + 2] += (a *= ratioA) + (b *= ratioB)
      sums[l + 3] += (a *= ratioA) + (b *= ratioB) + (c *= ratioC)
      for (let k = l + LANES; k < count; k++)
        sums[k] += (a *= ratioA) + (b *= ratioB) + ((c *= ratioC) + (d *= ratioD))
    }
  }
}
