import { delayedSpectrum, energyOf, signalOf, type Spectrum } from './fft'

const ENERGY_FRACTION = 0.15
const MARGIN_FRAMES = 16

/**
 * When a response arrives, in fractional frames, or NaN for silence: the moment by which 15% of its energy
 * has come, or as much as its peak alone holds if that is less, as in a room. Level and polarity do not
 * matter. It lies slightly before an impulse's tap, so use differences. The spectrum must be of the response
 * padded to twice its length.
 */
export function onsetFrames(spectrum: Spectrum): number {
  const half = spectrum.re.length - 1
  // The margin keeps the ringing before tap 0 from wrapping to the end.
  const marginFrames = Math.min(MARGIN_FRAMES, half / 2)
  const signal = atDoubleRate(delayedSpectrum(spectrum, marginFrames))
  let peakPower = 0
  for (let frame = 0; frame < signal.length; frame++) peakPower = Math.max(peakPower, signal[frame] ** 2)

  let missing = Math.min(ENERGY_FRACTION * energyOf(signal), 2 * peakPower)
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
    wide.set(bins)
    wide[half] /= 2
    return wide
  }
  return signalOf({ re: widen(spectrum.re), im: widen(spectrum.im) })
}
