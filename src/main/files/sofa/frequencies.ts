import { nextPowerOfTwo, type Spectrum } from '../../../shared/dsp/fft'
import { checkSampleRate } from '../disk/file-errors'
import type { SofaFile } from './variable'
import { refuseContent } from './shape'

/** How a file's frequencies become the bins of a transform. */
export interface FrequencyGrid {
  readonly sampleRateHz: number
  /** Even, and at least the number of frequencies. */
  readonly taps: number
  readonly interpolated: boolean
  binsOf(re: Float64Array, im: Float64Array): Spectrum
}

const GRID_TOLERANCE = 1e-3
const INTERPOLATED_SECONDS = 0.01

export function readFrequencies(file: SofaFile, length: number): FrequencyGrid {
  const variable = file.variable('N')
  if (variable?.size !== length || length < 2)
    throw refuseContent(file, 'does not list the frequencies of its spectra')
  const frequenciesHz = variable.values()
  if (!frequenciesHz.every((hz, index) => (index === 0 ? hz >= 0 : hz > frequenciesHz[index - 1])))
    throw refuseContent(file, 'has frequencies that do not rise')
  const highestHz = frequenciesHz[length - 1]
  const sampleRateHz = Math.round(2 * highestHz)
  checkSampleRate(file.path, sampleRateHz)

  const firstBin = frequenciesHz[0] === 0 ? 0 : 1
  const stepHz = highestHz / (firstBin + length - 1)
  if (frequenciesHz.every((hz, index) => Math.abs(hz / stepHz - firstBin - index) < GRID_TOLERANCE)) {
    const bins = { re: new Float64Array(firstBin + length), im: new Float64Array(firstBin + length) }
    const binsOf = (re: Float64Array, im: Float64Array): Spectrum => {
      bins.re[0] = Math.hypot(re[0], im[0])
      bins.re.set(re, firstBin)
      bins.im.set(im, firstBin)
      return bins
    }
    return { sampleRateHz, taps: 2 * (firstBin + length - 1), interpolated: false, binsOf }
  }
  const taps = nextPowerOfTwo(Math.max(2 * length, INTERPOLATED_SECONDS * sampleRateHz))
  return {
    sampleRateHz,
    taps,
    interpolated: true,
    binsOf: (re, im) => interpolate(frequenciesHz, { re, im }, taps / 2),
  }
}

/** Straight lines through magnitude and unwrapped phase. Below the first point the magnitude is held. */
function interpolate(frequenciesHz: Float64Array, { re, im }: Spectrum, topBin: number): Spectrum {
  const points = [{ hz: 0, magnitude: Math.hypot(re[0], im[0]), phase: 0 }]
  frequenciesHz.forEach((hz, index) => {
    if (hz === 0) return
    // Wide steps turn the phase many times over, so the delay so far says which turn is meant.
    const last = points[points.length - 1]
    const expected = last.hz > 0 ? (last.phase * hz) / last.hz : 0
    const angle = Math.atan2(im[index], re[index])
    const phase = angle + 2 * Math.PI * Math.round((expected - angle) / (2 * Math.PI))
    points.push({ hz, magnitude: Math.hypot(re[index], im[index]), phase })
  })
  const bins = { re: new Float64Array(topBin + 1), im: new Float64Array(topBin + 1) }
  for (let bin = 0, upper = 1; bin <= topBin; bin++) {
    const hz = (bin / topBin) * frequenciesHz[frequenciesHz.length - 1]
    while (upper < points.length - 1 && points[upper].hz < hz) upper++
    const [low, high] = [points[upper - 1], points[upper]]
    const share = (hz - low.hz) / (high.hz - low.hz)
    const magnitude = low.magnitude + share * (high.magnitude - low.magnitude)
    const phase = low.phase + share * (high.phase - low.phase)
    bins.re[bin] = magnitude * Math.cos(phase)
    bins.im[bin] = magnitude * Math.sin(phase)
  }
  return bins
}
