import FFT from 'fft.js'
import { instantiate } from './compiled/fft'

/** A real transform of one size, between buffers of its own. Either direction may overwrite its input. */
export interface FftPlan {
  readonly signal: Float64Array
  readonly re: Float64Array
  readonly im: Float64Array
  forward(): void
  inverse(): void
}

const SMALLEST_SIMD_SIZE = 32

/** Null for a size that is too small. */
export function simdPlan(size: number): FftPlan | null {
  if (size < SMALLEST_SIMD_SIZE) return null
  const kernel = instantiate()
  const { planBytes, fillPlan, forward, inverse } = kernel.exports
  const bins = size / 2 + 1
  const [plan, signal, re, im] = [planBytes(size), 8 * size, 8 * bins, 8 * bins].map((bytes) =>
    kernel.allocate(bytes),
  )
  fillPlan(plan, size)
  return {
    signal: new Float64Array(kernel.f64.buffer, signal, size),
    re: new Float64Array(kernel.f64.buffer, re, bins),
    im: new Float64Array(kernel.f64.buffer, im, bins),
    forward: () => forward(plan, size, signal, re, im),
    inverse: () => inverse(plan, size, re, im, signal),
  }
}

/** A complex transform of half the size on fft.js, with even samples real and odd ones imaginary. */
export function referencePlan(size: number): FftPlan {
  const half = size / 2
  const fft = half > 1 ? new FFT(half) : null
  const cos = Float64Array.from({ length: half }, (_, bin) => Math.cos((Math.PI * bin) / half))
  const sin = Float64Array.from({ length: half }, (_, bin) => Math.sin((Math.PI * bin) / half))
  const [signal, output, re, im] = [size, size, half + 1, half + 1].map((length) => new Float64Array(length))
  const transform = (): void => (fft ? fft.transform(output, signal) : output.set(signal))

  function forward(): void {
    transform()
    im[0] = im[half] = 0
    re[0] = output[0] + output[1]
    re[half] = output[0] - output[1]
    for (let bin = 1; bin < half; bin++) {
      const at = 2 * bin
      const mirror = size - at
      const oddRe = output[at + 1] + output[mirror + 1]
      const oddIm = output[mirror] - output[at]
      re[bin] = (output[at] + output[mirror] + oddRe * cos[bin] + oddIm * sin[bin]) / 2
      im[bin] = (output[at + 1] - output[mirror + 1] + oddIm * cos[bin] - oddRe * sin[bin]) / 2
    }
  }

  function inverse(): void {
    // Conjugating before and after makes the forward transform an inverse one.
    signal[0] = re[0] + re[half]
    signal[1] = re[half] - re[0]
    for (let bin = 1; bin < half; bin++) {
      const mirror = half - bin
      const oddRe = re[bin] - re[mirror]
      const oddIm = im[bin] + im[mirror]
      signal[2 * bin] = re[bin] + re[mirror] - oddRe * sin[bin] - oddIm * cos[bin]
      signal[2 * bin + 1] = im[mirror] - im[bin] - oddRe * cos[bin] + oddIm * sin[bin]
    }
    transform()
    for (let frame = 0; frame < size; frame += 2) {
      signal[frame] = output[frame] / size
      signal[frame + 1] = -output[frame + 1] / size
    }
  }

  return { signal, re, im, forward, inverse }
}
