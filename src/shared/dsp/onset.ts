import { energyOf, signalOf, type Spectrum } from './fft'
import { delayedSpectrum, exactBandShare } from './fractional-delay'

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

  const rise = signal.findIndex((sample) => sample * sample >= peakPower / 100)
  let missing = ENERGY_FRACTION * energyOf(signal.subarray(0, rise + 2 * DIRECT_SOUND_FRAMES))
  for (let frame = 0; frame < signal.length; frame++) {
    const power = signal[frame] ** 2
    if (power > missing) return (frame - 0.5 + missing / power) / 2 - marginFrames
    missing -= power
  }
  return NaN
}

/** Squaring doubles a signal's bandwidth, so at its own rate the energy would depend on the sampling phase. */
function atDoubleRate(spectrum: Spectrum): Float64Array {
  const half = spectrum.re.length - 1
  const widen = (bins: Float64Array): Float64Array => {
    const wide = new Float64Array(2 * half + 1)
    for (let bin = 0; bin < half; bin++) wide[bin] = bins[bin] * exactBandShare(bin / half)
    return wide
  }
  return signalOf({ re: widen(spectrum.re), im: widen(spectrum.im) })
}
