import { nextPowerOfTwo } from '../dsp/fft'
import { RealFft } from './real-fft'

/** Convolves one clip with many responses, in double precision. The clip is transformed once (overlap-save). */
export class ClipConvolver {
  private readonly fft: RealFft
  private readonly hop: number
  private readonly block: Float64Array
  private readonly spectra: Float64Array[] = []

  constructor(
    clip: Float32Array,
    readonly maxTaps: number,
  ) {
    const size = nextPowerOfTwo(Math.max(4096, 4 * maxTaps))
    this.fft = new RealFft(size)
    this.hop = size - maxTaps
    this.block = new Float64Array(size)
    for (let start = 0; start < clip.length; start += this.hop) {
      const from = Math.max(0, start - maxTaps)
      this.block.fill(0).set(clip.subarray(from, start + this.hop), from - (start - maxTaps))
      this.spectra.push(this.spectrumOfBlock())
    }
  }

  /** `into` is as long as the clip: the tail is dropped. */
  convolve(response: Float64Array, into: Float64Array): void {
    const { block, hop, maxTaps } = this
    block.fill(0).set(response)
    const filter = this.spectrumOfBlock()
    this.spectra.forEach((spectrum, index) => {
      this.fft.inverseOfProduct(spectrum, filter, 1, block)
      into.set(block.subarray(maxTaps, maxTaps + into.length - index * hop), index * hop)
    })
  }

  private spectrumOfBlock(): Float64Array {
    return this.fft.forward(this.block).slice(0, this.fft.size + 2)
  }
}
