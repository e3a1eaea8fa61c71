import FFT from 'fft.js'

/**
 * Bins 0 to size/2 of a real signal's transform. The forward transform is not scaled, so a unit impulse is 1
 * in every bin.
 */
export interface Spectrum {
  readonly re: Float64Array
  readonly im: Float64Array
}

/** A real transform runs as a complex one of half the size, with even samples real and odd ones imaginary. */
interface Plan {
  readonly transform: (output: Float64Array, input: Float64Array) => void
  readonly cos: Float64Array
  readonly sin: Float64Array
  readonly input: Float64Array
  readonly output: Float64Array
}

const plans = new Map<number, Plan>()

function planFor(size: number): Plan {
  const known = plans.get(size)
  if (known) return known
  if (size !== nextPowerOfTwo(size)) {
    throw new RangeError(`A transform's size must be a power of two from 2 up, not ${size}.`)
  }
  const half = size / 2
  const fft = half > 1 ? new FFT(half) : null
  const plan: Plan = {
    transform: (output, input) => (fft ? fft.transform(output, input) : output.set(input)),
    cos: Float64Array.from({ length: half }, (_, bin) => Math.cos((Math.PI * bin) / half)),
    sin: Float64Array.from({ length: half }, (_, bin) => Math.sin((Math.PI * bin) / half)),
    input: new Float64Array(size),
    output: new Float64Array(size),
  }
  plans.set(size, plan)
  return plan
}

/** The smallest transform size that holds `count` samples. Never below 2. */
export function nextPowerOfTwo(count: number): number {
  let size = 2
  while (size < count) size *= 2
  return size
}

/** A short signal is padded with zeros. A long one wraps round, so the bins still sample its true spectrum. */
export function spectrumOf(signal: ArrayLike<number>, size: number): Spectrum {
  const { transform, cos, sin, input, output } = planFor(size)
  const half = size / 2
  input.fill(0)
  if (signal.length <= size) input.set(signal)
  else for (let frame = 0; frame < signal.length; frame++) input[frame % size] += signal[frame]
  transform(output, input)

  const re = new Float64Array(half + 1)
  const im = new Float64Array(half + 1)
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
  return { re, im }
}

/** The inverse of `spectrumOf`. The imaginary parts at 0 Hz and Nyquist are ignored. */
export function signalOf({ re, im }: Spectrum): Float64Array {
  const half = re.length - 1
  const size = 2 * half
  const { transform, cos, sin, input, output } = planFor(size)
  // Conjugating before and after makes the forward transform an inverse one.
  input[0] = re[0] + re[half]
  input[1] = re[half] - re[0]
  for (let bin = 1; bin < half; bin++) {
    const mirror = half - bin
    const oddRe = re[bin] - re[mirror]
    const oddIm = im[bin] + im[mirror]
    input[2 * bin] = re[bin] + re[mirror] - oddRe * sin[bin] - oddIm * cos[bin]
    input[2 * bin + 1] = im[mirror] - im[bin] - oddRe * cos[bin] + oddIm * sin[bin]
  }
  transform(output, input)

  const signal = new Float64Array(size)
  for (let frame = 0; frame < size; frame += 2) {
    signal[frame] = output[frame] / size
    signal[frame + 1] = -output[frame + 1] / size
  }
  return signal
}

export function magnitudeOf(signal: ArrayLike<number>, size: number): Float64Array {
  const { re, im } = spectrumOf(signal, size)
  for (let bin = 0; bin < re.length; bin++) re[bin] = Math.sqrt(re[bin] * re[bin] + im[bin] * im[bin])
  return re
}

/** The whole linear convolution, `first.length + second.length - 1` long. */
export function convolve(first: ArrayLike<number>, second: ArrayLike<number>): Float64Array {
  if (first.length === 0 || second.length === 0) return new Float64Array(0)
  const frames = first.length + second.length - 1
  const size = nextPowerOfTwo(frames)
  return signalOf(multiplyInto(spectrumOf(first, size), spectrumOf(second, size))).slice(0, frames)
}

/** Overwrites `target` with the product, and returns it. */
export function multiplyInto(target: Spectrum, factor: Spectrum): Spectrum {
  const { re, im } = target
  for (let bin = 0; bin < re.length; bin++) {
    const productRe = re[bin] * factor.re[bin] - im[bin] * factor.im[bin]
    im[bin] = re[bin] * factor.im[bin] + im[bin] * factor.re[bin]
    re[bin] = productRe
  }
  return target
}

export function energyOf(signal: ArrayLike<number>): number {
  let energy = 0
  for (let frame = 0; frame < signal.length; frame++) energy += signal[frame] * signal[frame]
  return energy
}
