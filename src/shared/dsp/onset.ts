import { energyOf, newSpectrum, nextPowerOfTwo, signalInto, spectrumInto, type Spectrum } from './fft'
import { delayedSpectrum, topBins } from './resampling/fractional-delay'
import { keptBySize } from './scratch'
import { largestOf, riseOf } from './vectors'

const ENERGY_FRACTION = 0.15
const MARGIN_FRAMES = 16
/** Counted from where a response first comes within 20 dB of its peak. It keeps a room's reverberation out. */
const DIRECT_SOUND_FRAMES = 256

const buffers = keptBySize((size) => ({
  start: newSpectrum(size),
  delayed: newSpectrum(size),
  wide: newSpectrum(2 * size),
  signal: new Float64Array(2 * size),
}))

/**
 * When a response arrives, in fractional frames, or NaN for silence: the moment by which 15% of the direct
 * sound's energy has come. Level and polarity do not matter. It lies half a frame before an impulse's tap,
 * so use differences. The spectrum must be of the response padded to twice its length.
 */
export function onsetFrames(spectrum: Spectrum): number {
  const half = spectrum.re.length - 1
  // The margin keeps the ringing before tap 0 from wrapping to the end.
  const marginFrames = Math.min(MARGIN_FRAMES, half / 2)
  const signal = atDoubleRate(delayedSpectrum(spectrum, marginFrames, buffers(2 * half).delayed))
  const rise = riseOf(signal, 0.1)
  let missing = ENERGY_FRACTION * energyOf(signal.subarray(0, rise + 2 * DIRECT_SOUND_FRAMES))
  for (let frame = 0; frame < signal.length; frame++) {
    const power = signal[frame] ** 2
    if (power > missing) return (frame - 0.5 + missing / power) / 2 - marginFrames
    missing -= power
  }
  return NaN
}

/** `onsetFrames` of a response in time. A long tail plays no part in it, so only the start is transformed. */
export function onsetOfResponse(response: Float64Array): number {
  const peakAt = largestOf(response).at
  const size = nextPowerOfTwo(Math.min(2 * response.length, peakAt + 3 * DIRECT_SOUND_FRAMES))
  const start = response.subarray(0, Math.max(size / 2, size - DIRECT_SOUND_FRAMES))
  return onsetFrames(spectrumInto(start, buffers(Math.max(256, size)).start))
}

/**
 * Squaring doubles a signal's bandwidth, so at its own rate the energy would depend on the sampling phase. The result
 * lasts until the next call.
 */
function atDoubleRate(spectrum: Spectrum): Float64Array {
  const half = spectrum.re.length - 1
  const { wide, signal } = buffers(2 * half)
  const { re, im } = wide
  re.set(spectrum.re)
  im.set(spectrum.im)
  const { first, shares } = topBins(2 * half)
  for (let bin = first; bin < half; bin++) {
    re[bin] *= shares[bin - first]
    im[bin] *= shares[bin - first]
  }
  re[half] = im[half] = 0
  return signalInto(wide, signal)
}
