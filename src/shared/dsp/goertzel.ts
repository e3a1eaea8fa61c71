import { designLoops } from './design-loops'
import type { Spectrum } from './fft'

/** Reads spectra at a few frequencies, which need not lie on a transform's bins. */
export class GoertzelBank {
  private readonly twiceCos: Float64Array
  private readonly sin: Float64Array
  private readonly result: Spectrum

  /** `omegas` are in radians a frame. */
  constructor(private readonly omegas: readonly number[]) {
    this.twiceCos = Float64Array.from(omegas, (omega) => 2 * Math.cos(omega))
    this.sin = Float64Array.from(omegas, Math.sin)
    this.result = { re: new Float64Array(omegas.length), im: new Float64Array(omegas.length) }
  }

  /** Time is counted from `originFrames`. The result lasts until the next call. */
  read(signal: Float64Array, originFrames: number): Spectrum {
    const { re, im } = this.result
    designLoops().goertzel(signal, this.twiceCos, re, im)
    for (let at = 0; at < re.length; at++) {
      const plainRe = re[at] - (im[at] * this.twiceCos[at]) / 2
      const plainIm = -im[at] * this.sin[at]
      const cos = Math.cos(this.omegas[at] * originFrames)
      const sin = Math.sin(this.omegas[at] * originFrames)
      re[at] = plainRe * cos - plainIm * sin
      im[at] = plainRe * sin + plainIm * cos
    }
    return this.result
  }
}
