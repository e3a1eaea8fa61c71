import { RealFft } from '../real-fft'

const LAGS = 256
const WINDOW = Float64Array.from(
  { length: LAGS },
  (_, lag) => (Math.sqrt(8 / 3) * 0.5 * (1 - Math.cos((2 * Math.PI * lag) / (LAGS - 1)))) / LAGS,
)

/**
 * How regularly the error ripples over frequency: one frame's share of EHSB. The correlation is normalised, so
 * this measures the error's shape whatever its size. As in GstPEAQ, the mean is removed before the window.
 */
export class HarmonicStructure {
  private readonly longFft = new RealFft(2 * LAGS)
  private readonly shortFft = new RealFft(LAGS)
  private readonly error = new Float64Array(2 * LAGS)
  private readonly firstHalf = new Float64Array(2 * LAGS)
  private readonly errorSpectrum = new Float64Array(4 * LAGS)
  private readonly products = new Float64Array(2 * LAGS)
  private readonly correlation = new Float64Array(LAGS)

  /** Takes magnitude spectra. 0 when the frames are identical, or only one of them is silent. */
  of(reference: Float64Array, test: Float64Array): number {
    const { error, firstHalf, products, correlation, longFft } = this
    // The outer ear cancels in the ratio, except that it silences bin 0.
    for (let bin = 1; bin < 2 * LAGS - 1; bin++)
      error[bin] = test[bin] === reference[bin] ? 0 : Math.log(test[bin] / reference[bin])
    let firstEnergy = 0
    for (let bin = 0; bin < LAGS; bin++) {
      firstHalf[bin] = error[bin]
      firstEnergy += error[bin] * error[bin]
    }
    if (firstEnergy === 0) return 0

    this.errorSpectrum.set(longFft.forward(error))
    longFft.inverseOfProduct(this.errorSpectrum, longFft.forward(firstHalf), -1, products)
    let energy = firstEnergy
    let mean = 0
    for (let lag = 0; lag < LAGS; lag++) {
      correlation[lag] = products[lag] / Math.sqrt(firstEnergy * energy)
      mean += correlation[lag] / LAGS
      energy += error[lag + LAGS] * error[lag + LAGS] - error[lag] * error[lag]
    }
    if (!Number.isFinite(mean)) return 0
    for (let lag = 0; lag < LAGS; lag++) correlation[lag] = (correlation[lag] - mean) * WINDOW[lag]
    return highestRise(this.shortFft.forward(correlation))
  }
}

/** The largest power among the bins that exceed the bin before them. */
function highestRise(spectrum: Float64Array): number {
  let highest = 0
  let previous = Infinity
  for (let bin = 0; bin <= LAGS / 2; bin++) {
    const binPower = spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1]
    if (binPower > previous && binPower > highest) highest = binPower
    previous = binPower
  }
  return highest
}
