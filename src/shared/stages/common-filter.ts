import { nextPowerOfTwo, signalOf, spectrumOf } from '../dsp/fft'

/** Convolves many responses of `inputTaps` with one kernel, which is transformed once. Nothing is cut off. */
export class CommonFilter {
  readonly taps: number
  private readonly size: number
  private readonly kernel: { re: Float64Array; im: Float64Array }

  constructor(kernel: Float64Array, inputTaps: number) {
    this.taps = inputTaps + kernel.length - 1
    this.size = nextPowerOfTwo(this.taps)
    this.kernel = spectrumOf(kernel, this.size)
  }

  apply(response: Float64Array): Float64Array {
    const { re, im } = spectrumOf(response, this.size)
    const { re: kernelRe, im: kernelIm } = this.kernel
    for (let bin = 0; bin < re.length; bin++) {
      const productRe = re[bin] * kernelRe[bin] - im[bin] * kernelIm[bin]
      im[bin] = re[bin] * kernelIm[bin] + im[bin] * kernelRe[bin]
      re[bin] = productRe
    }
    return signalOf({ re, im }).slice(0, this.taps)
  }
}

/** A copy whose last `share` falls to zero on a raised cosine, so that the cut leaves no ripple far away. */
export function fadedOut(kernel: Float64Array, share: number): Float64Array {
  const fadeTaps = share * kernel.length
  return kernel.map((sample, tap) => {
    const remaining = (kernel.length - tap) / fadeTaps
    return remaining >= 1 ? sample : (sample * (1 - Math.cos(Math.PI * remaining))) / 2
  })
}
