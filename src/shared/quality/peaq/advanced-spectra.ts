import { BoundedSums } from './data-boundary'
import type { AdvancedMovs } from './advanced-network'
import { FftBands } from './fft-bands'
import type { FftFrame } from './fft-ear-model'
import { NO_GRADE, type NoGrade } from './frame-selection'
import { HarmonicStructure } from './harmonic-structure'
import { NoiseToMask } from './noise-to-mask'

export const ADVANCED_FFT_BANDS = new FftBands(0.5)

const [FRAMES, NOISE_TO_MASK_DB, ENERGETIC_FRAMES, HARMONIC_STRUCTURE] = [0, 1, 2, 3]

/** The advanced version's two MOVs from the FFT ear model. */
export class SpectrumComparison {
  private readonly noiseToMask = new NoiseToMask(ADVANCED_FFT_BANDS)
  private readonly harmonicStructure = new HarmonicStructure()
  private readonly sums: BoundedSums[]
  private started = false

  constructor(channels: number) {
    this.sums = Array.from({ length: channels }, () => new BoundedSums(4))
  }

  /** The next frame of every channel. The frames are only read. */
  add(reference: readonly FftFrame[], test: readonly FftFrame[]): void {
    const active = reference.some((frame) => frame.active)
    const energetic = reference.some((frame, c) => frame.energetic || test[c].energetic)
    this.started ||= active
    if (!this.started) return
    this.sums.forEach((sums, c) => {
      const { running } = sums
      sums.nextFrame(active)
      this.noiseToMask.process(reference[c], test[c])
      running[FRAMES]++
      running[NOISE_TO_MASK_DB] += 10 * Math.log10(this.noiseToMask.mean)
      if (!energetic) return
      running[ENERGETIC_FRAMES]++
      running[HARMONIC_STRUCTURE] += this.harmonicStructure.of(reference[c].magnitudes, test[c].magnitudes)
    })
  }

  movs(channel: number): Pick<AdvancedMovs, 'SegmentalNMRB' | 'EHSB'> | NoGrade {
    const { totals } = this.sums[channel]
    if (totals[FRAMES] === 0) return { reason: NO_GRADE.silent }
    if (totals[ENERGETIC_FRAMES] === 0) return { reason: NO_GRADE.weak }
    return {
      SegmentalNMRB: totals[NOISE_TO_MASK_DB] / totals[FRAMES],
      EHSB: (1000 * totals[HARMONIC_STRUCTURE]) / totals[ENERGETIC_FRAMES],
    }
  }
}
