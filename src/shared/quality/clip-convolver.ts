import { multiplyInto, newSpectrum, nextPowerOfTwo, signalInto, type Spectrum, spectrumOf } from '../dsp/fft'

/** Convolves one clip with many responses, in double precision. The clip is transformed once (overlap-save). */
export class ClipConvolver {
  private readonly hop: number
  private readonly block: Float64Array
  private readonly product: Spectrum
  private readonly spectra: Spectrum[] = []

  constructor(
    clip: Float32Array,
    readonly maxTaps: number,
  ) {
    const size = nextPowerOfTwo(Math.max(4096, 4 * maxTaps))
    this.hop = size - maxTaps
    this.block = new Float64Array(size)
    this.product = newSpectrum(size)
    for (let start = 0; start < clip.length; start += this.hop) {
      const from = Math.max(0, start - maxTaps)
      this.block.fill(0).set(clip.subarray(from, start + this.hop), from - (start - maxTaps))
      this.spectra.push(spectrumOf(this.block, size))
    }
  }

  /** `into` is as long as the clip: the tail is dropped. */
  convolve(response: Float64Array, into: Float64Array): void {
    const { block, product, hop, maxTaps } = this
    const filter = spectrumOf(response, block.length)
    this.spectra.forEach(({ re, im }, index) => {
      product.re.set(re)
      product.im.set(im)
      signalInto(multiplyInto(product, filter), block)
      into.set(block.subarray(maxTaps, maxTaps + into.length - index * hop), index * hop)
    })
  }
}
