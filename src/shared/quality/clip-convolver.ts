import { type Exports, instantiate } from '../dsp/compiled/clip-convolver'
import { nextPowerOfTwo } from '../dsp/fft'

/** Convolves one clip with many responses, in double precision. The clip is transformed once (overlap-save). */
export class ClipConvolver {
  private readonly kernel: Exports
  private readonly hop: number
  private readonly block: Float64Array
  /** Addresses in the kernel's memory. */
  private readonly plan: number
  private readonly filter: number
  private readonly product: number
  private readonly spectra: number[]

  constructor(
    clip: Float32Array,
    readonly maxTaps: number,
  ) {
    const size = nextPowerOfTwo(Math.max(4096, 4 * maxTaps))
    const instance = instantiate()
    this.kernel = instance.exports
    this.hop = size - maxTaps
    const newSpectrum = (): number => instance.allocate(2 * this.kernel.partBytes(size))
    this.plan = instance.allocate(this.kernel.planBytes(size))
    this.filter = newSpectrum()
    this.product = newSpectrum()
    this.spectra = Array.from({ length: Math.ceil(clip.length / this.hop) }, newSpectrum)
    const block = instance.allocate(8 * size)
    this.block = new Float64Array(instance.f64.buffer, block, size)

    this.kernel.fillPlan(this.plan, size)
    this.spectra.forEach((spectrum, index) => {
      const start = index * this.hop
      const from = Math.max(0, start - maxTaps)
      this.block.fill(0).set(clip.subarray(from, start + this.hop), from - (start - maxTaps))
      this.kernel.forward(this.plan, size, block, spectrum)
    })
  }

  /** `into` is as long as the clip: the tail is dropped. */
  convolve(response: Float64Array, into: Float64Array): void {
    const { kernel, plan, block, filter, product, hop, maxTaps } = this
    block.fill(0).set(response)
    kernel.forward(plan, block.length, block.byteOffset, filter)
    this.spectra.forEach((spectrum, index) => {
      kernel.inverseOfProduct(plan, block.length, spectrum, filter, product, block.byteOffset)
      into.set(block.subarray(maxTaps, maxTaps + into.length - index * hop), index * hop)
    })
  }
}
