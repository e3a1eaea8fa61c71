import { newSpectrum, signalInto, type Spectrum, spectrumInto } from '../../dsp/fft'
import { delayedSpectrum } from '../../dsp/resampling/fractional-delay'
import type { Direction } from '../../hrtf/direction'
import { brightWindow, MARGIN_FRAMES, RING_POINTS, RING_STEP_DEG, type TurnGrid } from './turn-grid'

const FIRST_POINTS = RING_POINTS.map((_, ring) =>
  RING_POINTS.slice(0, ring).reduce((sum, count) => sum + count, 0),
)

function addScaled(
  sum: Float64Array,
  start: number,
  end: number,
  values: Float32Array,
  offset: number,
  weight: number,
): void {
  for (let at = start | 0, from = (offset + start) | 0, last = end | 0; at < last; at++, from++)
    sum[at] += weight * values[from]
}

/**
 * The response at any direction from the four grid points round it. They are summed with their onsets aligned, and
 * delayed to the weighted mean of the onsets. The bright start of the sum gets the weighted mean of their
 * magnitudes, so nothing cancels. What follows it is bass, for which a sum and a linear delay are enough.
 */
export class GridBlender {
  private readonly points = new Int32Array(4)
  private readonly weights = new Float64Array(4)
  private readonly window: Float64Array
  private readonly sum: Float64Array
  private readonly bright: Float64Array
  private readonly wanted: Float64Array
  private readonly spectrum: Spectrum
  private readonly delayed: Spectrum

  constructor(readonly grid: TurnGrid) {
    this.window = brightWindow(grid.sampleRateHz)
    const size = this.window.length
    this.sum = new Float64Array(grid.taps + 2 * size)
    this.bright = new Float64Array(size)
    this.wanted = new Float64Array(size / 2 + 1)
    this.spectrum = newSpectrum(size)
    this.delayed = newSpectrum(size)
  }

  /** The azimuth must be from 0° to 360°. */
  aim({ azimuthDeg, elevationDeg }: Direction): void {
    const height = (elevationDeg + 90) / RING_STEP_DEG
    const lower = Math.min(Math.floor(height), RING_POINTS.length - 2)
    for (let step = 0; step < 2; step++) {
      const count = RING_POINTS[lower + step]
      const share = step ? height - lower : 1 - (height - lower)
      const place = (azimuthDeg * count) / 360
      const before = Math.floor(place)
      for (let side = 0; side < 2; side++) {
        this.points[2 * step + side] = FIRST_POINTS[lower + step] + ((before + side) % count)
        this.weights[2 * step + side] = share * (side ? place - before : 1 - (place - before))
      }
    }
  }

  /** Overwrites the first `grid.taps` of `target`. */
  blend(ear: number, gain: number, target: Float32Array | Float64Array): void {
    const { points, weights, sum, window, bright } = this
    const { taps, onsetFrames, responses } = this.grid
    const stride = taps + 2 * MARGIN_FRAMES
    const lead = window.length >> 2
    let onset = 0
    for (let corner = 0; corner < 4; corner++)
      onset += weights[corner] * onsetFrames[2 * points[corner] + ear]
    const whole = Math.max(0, Math.floor(onset)) | 0
    const part = onset - whole

    // The sum has its onset at whole + lead, so the window starts at whole.
    sum.fill(0)
    for (let corner = 0; corner < 4; corner++) {
      const weight = weights[corner]
      if (weight < 1e-9) continue
      const row = 2 * points[corner] + ear
      const shift = (Math.ceil(onsetFrames[row]) + MARGIN_FRAMES - whole - lead) | 0
      const from = row * stride + shift
      const end = Math.min(sum.length, stride - shift)
      addScaled(sum, Math.max(0, -shift), end, responses, from, weight)
    }
    for (let tap = 0; tap < window.length; tap++) {
      bright[tap] = window[tap] * sum[whole + tap]
      sum[whole + tap] -= bright[tap]
    }
    const [now, before] = [gain * (1 - part), gain * part]
    for (let tap = 0; tap < taps; tap++) target[tap] = now * sum[tap + lead] + before * sum[tap + lead - 1]

    this.restoreMagnitude(ear, spectrumInto(bright, this.spectrum))
    signalInto(delayedSpectrum(this.spectrum, part, this.delayed), bright)
    const end = Math.min(taps, whole - lead + bright.length)
    for (let tap = Math.max(0, whole - lead); tap < end; tap++)
      target[tap] += gain * bright[tap - whole + lead]
  }

  private restoreMagnitude(ear: number, { re, im }: Spectrum): void {
    const { points, weights, wanted } = this
    const { magnitudes } = this.grid
    const bins = re.length
    wanted.fill(0)
    for (let corner = 0; corner < 4; corner++)
      addScaled(wanted, 0, bins, magnitudes, (2 * points[corner] + ear) * bins, weights[corner])
    for (let bin = 0; bin < bins; bin++) {
      const scale = wanted[bin] / (Math.sqrt(re[bin] * re[bin] + im[bin] * im[bin]) + 1e-30)
      re[bin] *= scale
      im[bin] *= scale
    }
  }
}
