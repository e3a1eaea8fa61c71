import { type Ear, EARS, type HrtfView } from '../../hrtf/hrtf-set'
import { magnitudeDbAt } from '../../hrtf/measures'

export interface InsightCurve {
  /** An empty name keeps the curve out of the legend. */
  readonly name: string
  /** Gives the curve that ear's colour. */
  readonly ear?: Ear
  /** A `reference` is dashed. `faint` is for many curves of one kind, such as bands. The default is `result`. */
  readonly role?: 'result' | 'reference' | 'faint'
  /** Rising. NaN in `y` leaves a gap. */
  readonly x: ArrayLike<number>
  readonly y: ArrayLike<number>
}

export interface InsightAxis {
  readonly label: string
  readonly unit: string
  /** The default fits the curves. */
  readonly range?: readonly [min: number, max: number]
  readonly logarithmic?: boolean
}

/** A plot that shows what a stage does, as plain data. */
export interface Insight {
  /** One or two words, for a button. */
  readonly title: string
  /** The default is frequency in hertz, on a logarithmic axis. */
  readonly x?: InsightAxis
  readonly y: InsightAxis
  readonly curves: readonly InsightCurve[]
}

const POINTS = 240

/** From 20 Hz to 20 kHz, or to just below half the sample rate. */
export function insightFrequenciesHz(sampleRateHz: number): Float32Array {
  const span = Math.min(20_000, 0.499 * sampleRateHz) / 20
  return Float32Array.from({ length: POINTS }, (_, point) => 20 * span ** (point / (POINTS - 1)))
}

/** Every stage has this one: what it measurably did to each ear at one direction. */
export function changeInsight(input: HrtfView, output: HrtfView, index: number): Insight {
  const x = insightFrequenciesHz(input.sampleRateHz)
  const levelsDb = (view: HrtfView, ear: Ear): Float32Array =>
    magnitudeDbAt(view.pair(index)[ear], view.sampleRateHz, x)
  const curves = EARS.map((ear) => {
    const beforeDb = levelsDb(input, ear)
    return {
      name: ear === 'left' ? 'Left' : 'Right',
      ear,
      x,
      y: levelsDb(output, ear).map((db, at) => db - beforeDb[at]),
    }
  })
  return { title: 'Change', y: { label: 'Change', unit: 'dB' }, curves }
}
