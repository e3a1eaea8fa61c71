import { energyOf, newSpectrum, nextPowerOfTwo, signalInto, spectrumOf, type Spectrum } from './fft'
import { delayedSpectrum, EXACT_BAND, exactBandShare } from './fractional-delay'

const ENERGY_FRACTION = 0.15
const MARGIN_FRAMES = 16
/** Counted from where a response first comes within 20 dB of its peak. It keeps a room's reverberation out. */
const DIRECT_SOUND_FRAMES = 256

/**
 * When a response arrives, in fractional frames, or NaN for silence: the moment by which 15% of the direct
 * sound's energy has come. Level and polarity do not matter. It lies half a frame before an impulse's tap,
 * so use differences. The spectrum must be of the response padded to twice its length.
 */
export function onsetFrames(spectrum: Spectrum): number {
  const half = spectrum.re.length - 1
  // The margin keeps the ringing before tap 0 from wrapping to the end.
  const marginFrames = Math.min(MARGIN_FRAMES, half / 2)
  const signal = atDoubleRate(delayedSpectrum(spectrum, marginFrames))
  let peakPower = 0
  for (let frame = 0; frame < signal.length; frame++) peakPower = Math.max(peakPower, signal[frame] ** 2)

  let rise = 0
  while (signal[rise] ** 2 < peakPower / 100) rise++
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
  let peakAt = 0
  for (let tap = 1; tap < response.length; tap++)
    if (Math.abs(response[tap]) > Math.abs(response[peakAt])) peakAt = tap
  const size = nextPowerOfTwo(Math.min(2 * response.length, peakAt + 3 * DIRECT_SOUND_FRAMES))
  const start = response.subarray(0, Math.max(size / 2, size - DIRECT_SOUND_FRAMES))
  return onsetFrames(spectrumOf(start, Math.max(256, size)))
}

let wide = { ...newSpectrum(0), signal: new Float64Array(0) }

/**
 * Squaring doubles a signal's bandwidth, so at its own rate the energy would depend on the sampling phase. The result
 * lasts until the next call.
 */
function atDoubleRate(spectrum: Spectrum): Float64Array {
  const half = spectrum.re.length - 1
  if (wide.signal.length !== 4 * half) wide = { ...newSpectrum(4 * half), signal: new Float64Array(4 * half) }
  const { re, im, signal } = wide
  re.set(spectrum.re)
  im.set(spectrum.im)
  re[half] = im[half] = 0
  for (let bin = Math.floor(EXACT_BAND * half); bin < half; bin++) {
    const share = exactBandShare(bin / half)
    re[bin] *= share
    im[bin] *= share
  }
  return signalInto(wide, signal)
}
