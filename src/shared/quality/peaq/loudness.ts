import { type Bands, power } from './bands'
import { workspace } from './workspace'

export const FFT_LOUDNESS_SCALE = 1.07664

/** Total loudness in sone. It only decides when noise loudness starts to count. */
export class Loudness {
  private readonly thresholds: Float64Array
  private readonly indices: Float64Array
  private readonly factors: Float64Array

  constructor({ centresHz, count }: Bands, scale: number) {
    this.thresholds = centresHz.map((hz) => 10 ** (0.364 * (hz / 1000) ** -0.8))
    this.indices = centresHz.map(
      (hz) => 10 ** (0.1 * (-2 - 2.05 * Math.atan(hz / 4000) - 0.75 * Math.atan((hz / 1600) ** 2))),
    )
    this.factors = this.indices.map((s, k) => (24 / count) * scale * (this.thresholds[k] / (1e4 * s)) ** 0.23)
  }

  of(excitation: Float64Array): number {
    const { thresholds, indices, factors } = this
    let sum = 0
    for (let k = 0; k < factors.length; k++) {
      const s = indices[k]
      sum += Math.max(0, factors[k] * (power(1 - s + (s * excitation[k]) / thresholds[k], 0.23) - 1))
    }
    return sum
  }
}

/** The standard's α, ThresFac0, S0 and NLmin. */
export interface NoiseLoudnessRule {
  readonly alpha: number
  readonly modulationFactor: number
  readonly baseIndex: number
  readonly floor: number
}

/** The partial loudness, in sone, of what `signal` adds to `masker`. */
export function noiseLoudness(
  { count, internalNoise }: Bands,
  { alpha, modulationFactor, baseIndex, floor }: NoiseLoudnessRule,
  masker: Float64Array,
  maskerModulation: Float64Array,
  signal: Float64Array,
  signalModulation: Float64Array,
): number {
  const work = workspace()
  const bands = work.rows[0]
  const betas = work.rows[1]
  const terms = work.rows[2]
  // Only the bands with an excess count. `terms` has two values for each.
  let found = 0
  for (let k = 0; k < count; k++) {
    const masking = (modulationFactor * maskerModulation[k] + baseIndex) * masker[k]
    const excess = (modulationFactor * signalModulation[k] + baseIndex) * signal[k] - masking
    if (excess <= 0) continue
    terms[2 * found] = masking
    terms[2 * found + 1] = excess
    betas[found] = (-alpha * (signal[k] - masker[k])) / masker[k]
    bands[found++] = k
  }
  work.exp(betas, found)
  for (let at = 0; at < found; at++) {
    const k = bands[at] | 0
    terms[2 * at + 1] = 1 + terms[2 * at + 1] / (internalNoise[k] + betas[at] * terms[2 * at])
    terms[2 * at] = internalNoise[k] / (modulationFactor * signalModulation[k] + baseIndex)
  }
  work.power(terms, 2 * found, 0.23)
  let sum = 0
  for (let at = 0; at < found; at++) sum += terms[2 * at] * (terms[2 * at + 1] - 1)
  const loudness = (24 * sum) / count
  return loudness < floor ? 0 : loudness
}
