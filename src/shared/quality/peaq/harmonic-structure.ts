import { workspace } from './workspace'

/**
 * How regularly the error ripples over frequency: one frame's share of EHSB. The correlation is normalised, so
 * this measures the error's shape whatever its size. As in GstPEAQ, the mean is removed before the window.
 */
export class HarmonicStructure {
  /** Takes magnitude spectra. 0 when the frames are identical, or only one of them is silent. */
  of(reference: Float64Array, test: Float64Array): number {
    if (reference === test) return 0
    const { kernel, plans, rows } = workspace()
    rows[0].set(reference)
    rows[1].set(test)
    return kernel.harmonicStructure(plans, rows[0].byteOffset, rows[1].byteOffset)
  }
}
