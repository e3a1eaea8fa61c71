import { multiplyInto, nextPowerOfTwo, reshaped, spectrumOf } from '../dsp/fft'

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
    return reshaped(response, this.size, this.taps, (spectrum) => multiplyInto(spectrum, this.kernel))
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
