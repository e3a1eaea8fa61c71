import { type Bands, bandsOf, barkToHz, hzToBark, outerEarGain, PEAQ_RATE_HZ } from './bands'
import { workspace } from './workspace'

export const FRAME_SAMPLES = 2048
export const HOP_SAMPLES = 1024
const BIN_HZ = PEAQ_RATE_HZ / FRAME_SAMPLES

/** The FFT model's bands from 80 Hz to 18 kHz. Edges follow the Bark formula, not the standard's rounded table. */
export class FftBands {
  readonly bands: Bands
  /** The mask as a share of the excitation. */
  readonly maskGains: Float64Array
  /** As the kernel's `groupPowers` reads it. */
  private readonly table: Float64Array

  /** 0.25 Bark gives the basic version's 109 bands, 0.5 the advanced version's 55. */
  constructor(readonly stepBark: number) {
    const [lowestBark, highestBark] = [hzToBark(80), hzToBark(18_000)]
    const count = Math.ceil((highestBark - lowestBark) / stepBark)
    const centresHz = new Float64Array(count)
    const table: number[] = []
    for (let k = 0; k < count; k++) {
      const lowerBark = lowestBark + k * stepBark
      const upperBark = Math.min(lowerBark + stepBark, highestBark)
      const [lower, upper] = [barkToHz(lowerBark) / BIN_HZ, barkToHz(upperBark) / BIN_HZ]
      centresHz[k] = barkToHz((lowerBark + upperBark) / 2)
      const firstBin = Math.round(lower)
      const bins = 2 * Math.ceil((Math.round(upper) + 1 - firstBin) / 2)
      table.push(firstBin, bins)
      for (let bin = firstBin; bin < firstBin + bins; bin++) {
        const overlap = Math.max(0, Math.min(upper, bin + 0.5) - Math.max(lower, bin - 0.5))
        table.push(overlap * outerEarGain(bin * BIN_HZ) ** 2)
      }
    }
    this.table = Float64Array.from(table)
    this.bands = bandsOf(centresHz, HOP_SAMPLES)
    this.maskGains = centresHz.map((_, k) => 10 ** (-0.1 * (k * stepBark <= 12 ? 3 : 0.25 * k * stepBark)))
  }

  /**
   * The power in each band, after the outer ear, of a magnitude spectrum taken before it, or of its difference
   * from another.
   */
  group(magnitudes: Float64Array, into: Float64Array, less?: Float64Array): void {
    const { kernel, rows } = workspace()
    const { count } = this.bands
    rows[0].set(magnitudes)
    if (less) {
      rows[1].set(less)
      kernel.subtract(rows[0].byteOffset, rows[1].byteOffset, less.length)
    }
    rows[1].set(this.table)
    kernel.groupPowers(rows[1].byteOffset, count, rows[0].byteOffset, rows[2].byteOffset)
    into.set(rows[2].subarray(0, count))
  }
}
