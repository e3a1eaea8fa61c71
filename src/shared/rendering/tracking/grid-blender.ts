import type { Direction } from '../../hrtf/direction'
import { MARGIN_FRAMES, RING_POINTS, RING_STEP_DEG, type TurnGrid } from './turn-grid'

/** A windowed sinc of twice this many taps is flat within 0.1 dB to 0.8 of Nyquist. */
const REACH = 8
/** Later than this after the onset a response is bass, for which linear interpolation is enough. */
const BRIGHT_SECONDS = 0.006
const FIRST_POINTS = RING_POINTS.map((_, ring) =>
  RING_POINTS.slice(0, ring).reduce((sum, count) => sum + count, 0),
)

/**
 * The response at any direction from the four grid points round it. They are summed with their onsets aligned, so
 * nothing cancels, and the sum is delayed to the weighted mean of the onsets.
 */
export class GridBlender {
  private readonly points = new Int32Array(4)
  private readonly weights = new Float64Array(4)
  private readonly kernel = new Float64Array(2 * REACH)
  private readonly sum: Float64Array

  constructor(readonly grid: TurnGrid) {
    this.sum = new Float64Array(grid.taps + 2 * REACH)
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
  blend(ear: number, gain: number, target: Float64Array): void {
    const { points, weights, sum, kernel } = this
    const { taps, onsetFrames, responses, sampleRateHz } = this.grid
    const stride = taps + 2 * MARGIN_FRAMES
    let onset = 0
    for (let corner = 0; corner < 4; corner++)
      onset += weights[corner] * onsetFrames[2 * points[corner] + ear]
    const whole = Math.floor(onset)
    const part = onset - whole

    // The sum has its onset at whole + REACH.
    sum.fill(0)
    for (let corner = 0; corner < 4; corner++) {
      const weight = gain * weights[corner]
      if (weights[corner] < 1e-9) continue
      const row = 2 * points[corner] + ear
      const shift = (Math.ceil(onsetFrames[row]) + MARGIN_FRAMES - whole - REACH) | 0
      const from = row * stride + shift
      const end = Math.min(sum.length, stride - shift)
      for (let tap = Math.max(0, -shift); tap < end; tap++) sum[tap] += weight * responses[from + tap]
    }

    let area = 0
    for (let at = 0; at < 2 * REACH; at++) {
      const x = Math.PI * (at - REACH + part)
      area += kernel[at] = x === 0 ? 1 : (Math.sin(x) / x) * (0.54 + 0.46 * Math.cos(x / REACH))
    }
    for (let at = 0; at < 2 * REACH; at++) kernel[at] /= area
    const bright = Math.min(taps, whole + Math.ceil(BRIGHT_SECONDS * sampleRateHz))
    for (let tap = 0; tap < bright; tap++) {
      let value = 0
      for (let at = 0; at < 2 * REACH; at += 4)
        value +=
          kernel[at] * sum[tap + at] +
          kernel[at + 1] * sum[tap + at + 1] +
          (kernel[at + 2] * sum[tap + at + 2] + kernel[at + 3] * sum[tap + at + 3])
      target[tap] = value
    }
    for (let tap = bright; tap < taps; tap++)
      target[tap] = (1 - part) * sum[tap + REACH] + part * sum[tap + REACH - 1]
  }
}
