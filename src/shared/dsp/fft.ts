import { type FftPlan, referencePlan, simdPlan } from './fft-plans'
import { keptBySize } from './scratch'

/**
 * Bins 0 to size/2 of a real signal's transform. The forward transform is not scaled, so a unit impulse is 1
 * in every bin.
 */
export interface Spectrum {
  readonly re: Float64Array
  readonly im: Float64Array
}

const plans = new Map<number, FftPlan>()

function planFor(size: number): FftPlan {
  const known = plans.get(size)
  if (known) return known
  if (size !== nextPowerOfTwo(size)) {
    throw new RangeError(`A transform's size must be a power of two from 2 up, not ${size}.`)
  }
  const plan = simdPlan(size) ?? referencePlan(size)
  plans.set(size, plan)
  return plan
}

/** The smallest transform size that holds `count` samples. Never below 2. */
export function nextPowerOfTwo(count: number): number {
  let size = 2
  while (size < count) size *= 2
  return size
}

function transformed(signal: ArrayLike<number>, size: number): Spectrum {
  const plan = planFor(size)
  const input = plan.signal
  if (signal.length <= size) {
    input.set(signal)
    input.fill(0, signal.length)
  } else {
    input.fill(0)
    for (let frame = 0; frame < signal.length; frame++) input[frame % size] += signal[frame]
  }
  plan.forward()
  return plan
}

function inverted({ re, im }: Spectrum): Float64Array {
  const plan = planFor(2 * (re.length - 1))
  plan.re.set(re)
  plan.im.set(im)
  plan.inverse()
  return plan.signal
}

export function newSpectrum(size: number): Spectrum {
  return { re: new Float64Array(size / 2 + 1), im: new Float64Array(size / 2 + 1) }
}

/** A short signal is padded with zeros. A long one wraps round, so the bins still sample its true spectrum. */
export function spectrumOf(signal: ArrayLike<number>, size: number): Spectrum {
  const { re, im } = transformed(signal, size)
  return { re: re.slice(), im: im.slice() }
}

/** `spectrumOf` without allocating, at the size of `target`, which it returns. */
export function spectrumInto(signal: ArrayLike<number>, target: Spectrum): Spectrum {
  const { re, im } = transformed(signal, 2 * (target.re.length - 1))
  target.re.set(re)
  target.im.set(im)
  return target
}

/** The inverse of `spectrumOf`. The imaginary parts at 0 Hz and Nyquist are ignored. */
export function signalOf(spectrum: Spectrum): Float64Array {
  return inverted(spectrum).slice()
}

/** `signalOf` into `target`, which it returns. A shorter target gets the start of the signal. */
export function signalInto<Target extends Float64Array | Float32Array>(
  spectrum: Spectrum,
  target: Target,
): Target {
  const signal = inverted(spectrum)
  target.set(target.length < signal.length ? signal.subarray(0, target.length) : signal)
  return target
}

/**
 * The first `frames` of the signal after `shape` has changed its spectrum in place. Only the result is allocated.
 * `shape` must not start another transform.
 */
export function reshaped(
  signal: ArrayLike<number>,
  size: number,
  frames: number,
  shape: (spectrum: Spectrum) => void,
): Float64Array {
  const plan = planFor(size)
  shape(transformed(signal, size))
  plan.inverse()
  return plan.signal.slice(0, frames)
}

export function magnitudeOf(signal: ArrayLike<number>, size: number): Float64Array {
  return magnitudeInto(signal, new Float64Array(size / 2 + 1))
}

/** `magnitudeOf` without allocating, at the size of `magnitude`, which it returns. */
export function magnitudeInto(signal: ArrayLike<number>, magnitude: Float64Array): Float64Array {
  const { re, im } = transformed(signal, 2 * (magnitude.length - 1))
  for (let bin = 0; bin < re.length; bin++) magnitude[bin] = Math.sqrt(re[bin] * re[bin] + im[bin] * im[bin])
  return magnitude
}

const factors = keptBySize(newSpectrum)

/** The whole linear convolution, `first.length + second.length - 1` long. */
export function convolve(first: ArrayLike<number>, second: ArrayLike<number>): Float64Array {
  if (first.length === 0 || second.length === 0) return new Float64Array(0)
  const frames = first.length + second.length - 1
  const size = nextPowerOfTwo(frames)
  const factor = spectrumInto(second, factors(size))
  return reshaped(first, size, frames, (spectrum) => multiplyInto(spectrum, factor))
}

/** Overwrites `target` with the product, and returns it. */
export function multiplyInto(target: Spectrum, factor: Spectrum): Spectrum {
  const { re, im } = target
  const { re: factorRe, im: factorIm } = factor
  for (let bin = 0; bin < re.length; bin++) {
    const productRe = re[bin] * factorRe[bin] - im[bin] * factorIm[bin]
    im[bin] = re[bin] * factorIm[bin] + im[bin] * factorRe[bin]
    re[bin] = productRe
  }
  return target
}

export function energyOf(signal: ArrayLike<number>): number {
  let energy = 0
  for (let frame = 0; frame < signal.length; frame++) energy += signal[frame] * signal[frame]
  return energy
}
