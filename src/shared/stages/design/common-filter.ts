import { multiplyInto, nextPowerOfTwo, reshaped, type Spectrum, spectrumOf } from '../../dsp/fft'
import { raisedCosine } from '../../dsp/windows'

/** Convolves many responses of `inputTaps` with one kernel, which is transformed once. Nothing is cut off. */
export class CommonFilter {
  readonly taps: number
  private readonly size: number
  private readonly kernel: Spectrum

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
  const faded = kernel.slice()
  for (let remaining = 1; remaining < fadeTaps; remaining++)
    faded[kernel.length - remaining] *= raisedCosine(remaining / fadeTaps)
  return faded
}
