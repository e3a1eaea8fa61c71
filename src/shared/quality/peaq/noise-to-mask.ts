import type { FftBands } from './fft-bands'
import type { FftFrame } from './fft-ear-model'

/** The error against the reference's mask, as power ratios. The error is in magnitude: phase plays no part. */
export class NoiseToMask {
  /** The latest frame's ratio in each band, their mean and the largest. */
  readonly ratios: Float64Array
  mean = 0
  largest = 0

  constructor(private readonly layout: FftBands) {
    this.ratios = new Float64Array(layout.bands.count)
  }

  process({ magnitudes, excitation }: FftFrame, test: FftFrame): void {
    const { ratios, layout } = this
    layout.group(magnitudes, ratios, test.magnitudes)
    let sum = 0
    let largest = 0
    for (let k = 0; k < ratios.length; k++) {
      ratios[k] /= excitation[k] * layout.maskGains[k]
      sum += ratios[k]
      if (ratios[k] > largest) largest = ratios[k]
    }
    this.mean = sum / ratios.length
    this.largest = largest
  }
}
