import FFT from 'fft.js'

/**
 * A real transform that allocates nothing after it is built. A spectrum is `[bin][re, im]` for bins 0 to
 * size/2, and is not normalised.
 */
export class RealFft {
  private readonly fft: FFT
  private readonly work: Float64Array
  private readonly hartley: Float64Array

  constructor(readonly size: number) {
    this.fft = new FFT(size)
    this.work = new Float64Array(2 * size)
    this.hartley = new Float64Array(size)
  }

  /** `signal` is `size` long. The next call of either method overwrites the result. */
  forward(signal: Float64Array): Float64Array {
    this.fft.realTransform(this.work, signal)
    return this.work
  }

  /**
   * The signal whose spectrum is a × b (their circular convolution), or with `sign` −1 a × conj(b) (their
   * correlation). The Hartley transform is its own inverse, which lets the real forward transform do this.
   */
  inverseOfProduct(a: Float64Array, b: Float64Array, sign: 1 | -1, into: Float64Array): void {
    const { size, hartley } = this
    const half = size >> 1
    const last = size - 1
    for (let bin = 0; bin <= half; bin++) {
      const bIm = sign * b[2 * bin + 1]
      const re = a[2 * bin] * b[2 * bin] - a[2 * bin + 1] * bIm
      const im = a[2 * bin] * bIm + a[2 * bin + 1] * b[2 * bin]
      hartley[bin] = re - im
      hartley[(size - bin) & last] = re + im
    }
    const result = this.forward(hartley)
    const scale = 1 / size
    for (let t = 0; t <= half; t++) {
      into[t] = (result[2 * t] - result[2 * t + 1]) * scale
      into[(size - t) & last] = (result[2 * t] + result[2 * t + 1]) * scale
    }
  }
}
