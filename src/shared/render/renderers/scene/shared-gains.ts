import { addScaled, dot } from '../../../dsp/vectors'
import { energyOf } from '../../../dsp/fft'
import { type Ear, EARS, type HrtfView, mapEars, type Position } from '../../../hrtf/hrtf-set'
import { pairAt } from '../../../hrtf/interpolation'
import { resampleView } from '../../../hrtf/resample-view'
import { principalAxes, type SceneFormat, splitSet, type SplitSet } from './format'
import { type FormatSettings, spatialWeight } from './settings'
import { warpingAtRate, weighted } from './warping'

/** An encoder for everyone: what it makes of a scene does not depend on the listener. */
export interface SharedGains {
  readonly positions: readonly Position[]
  /** `[direction]`, with a sum of 1. */
  readonly weights: readonly number[]
  /** `[channel][direction]`, orthonormal under the weights. */
  readonly gains: Readonly<Record<Ear, readonly Float64Array[]>>
  /** `[direction]`: the subjects' mean, less its smallest value. */
  readonly delaySeconds: Readonly<Record<Ear, Float64Array>>
}

/** Each subject is first reduced to at least this many components, which hold all but about −25 dB. */
const SUBJECT_COMPONENTS = 16
const SPARE_VECTORS = 4
const ITERATIONS = 24

/** The set interpolated at another grid's directions. */
export function viewOnGrid(view: HrtfView, positions: readonly Position[]): HrtfView {
  return { ...view, positions, pair: (index) => pairAt(view, positions[index]) }
}

/** Gram-Schmidt in place. A vector that depends on the earlier ones becomes zero. */
function orthonormalise(vectors: Float64Array[]): Float64Array[] {
  vectors.forEach((vector, rank) => {
    const before = energyOf(vector)
    for (const earlier of vectors.slice(0, rank)) addScaled(vector, earlier, -dot(vector, earlier))
    const energy = energyOf(vector)
    const scale = energy > 1e-20 * before ? 1 / Math.sqrt(energy) : 0
    for (let at = 0; at < vector.length; at++) vector[at] *= scale
  })
  return vectors
}

/** The leading left singular vectors, by subspace iteration: a matrix of directions by directions is too large. */
function leadingPatterns(columns: readonly Float64Array[], count: number): Float64Array[] {
  let basis = columns.slice(0, count + SPARE_VECTORS)
  for (let round = 0; round < ITERATIONS; round++)
    basis = orthonormalise(
      basis.map((vector) => {
        const next = new Float64Array(vector.length)
        for (const column of columns) addScaled(next, column, dot(column, vector))
        return next
      }),
    )
  const rows = columns.map((column) => Float64Array.from(basis, (vector) => dot(column, vector)))
  return principalAxes(
    rows,
    rows.map(() => 1),
    count,
  ).map((axis) => {
    const pattern = new Float64Array(columns[0].length)
    basis.forEach((vector, rank) => addScaled(pattern, vector, axis[rank]))
    return pattern
  })
}

/** Learns the gains that serve all subjects best, each with filters of their own and an equal say. */
export class GainLearner {
  subjects = 0
  private first: Pick<SplitSet, 'positions' | 'sampleRateHz'> | null = null
  private weights: number[] = []
  private readonly columns = mapEars((): Float64Array[] => [])
  private delaySums = mapEars((): Float64Array => new Float64Array(0))

  constructor(private readonly settings: FormatSettings) {}

  /** The first subject's grid and rate serve for all. */
  add(view: HrtfView): void {
    const { first } = this
    this.addSplit(
      splitSet(first ? resampleView(viewOnGrid(view, first.positions), first.sampleRateHz) : view),
    )
  }

  /** For a subject that is already on the first one's grid. */
  addSplit(split: SplitSet): void {
    const { positions, sampleRateHz } = split
    if (!this.first) {
      this.first = { positions, sampleRateHz }
      const weights = positions.map((position) => spatialWeight(position, this.settings))
      const total = weights.reduce((sum, weight) => sum + weight)
      this.weights = weights.map((weight) => weight / total)
      this.delaySums = mapEars(() => new Float64Array(positions.length))
    }
    const warping = warpingAtRate(this.settings.warping, sampleRateHz)
    for (const ear of EARS) {
      const rows = split.parts[ear].map((part) => weighted(part, warping))
      const energy = rows.reduce((sum, row, index) => sum + this.weights[index] * energyOf(row), 0) || 1
      const count = Math.min(rows[0].length, Math.max(SUBJECT_COMPONENTS, 2 * this.settings.channels))
      for (const axis of principalAxes(rows, this.weights, count))
        this.columns[ear].push(
          Float64Array.from(rows, (row, index) => Math.sqrt(this.weights[index] / energy) * dot(row, axis)),
        )
      addScaled(this.delaySums[ear], split.delayFrames[ear], 1 / sampleRateHz)
    }
    this.subjects++
  }

  finish(): SharedGains {
    if (!this.first) throw new Error('No subject was added.')
    const { weights, delaySums } = this
    const least = [...delaySums.left, ...delaySums.right].reduce((a, b) => Math.min(a, b))
    return {
      positions: this.first.positions,
      weights,
      gains: mapEars((ear) =>
        leadingPatterns(this.columns[ear], this.settings.channels).map((pattern) =>
          pattern.map((value, index) => value / Math.sqrt(weights[index])),
        ),
      ),
      delaySeconds: mapEars((ear) => delaySums[ear].map((sum) => (sum - least) / this.subjects)),
    }
  }
}

/** A listener's least-squares filters for the shared gains. `split` must be on their grid: see `viewOnGrid`. */
export function fitFilters(shared: SharedGains, split: SplitSet): SceneFormat {
  const { positions, weights, gains } = shared
  const { sampleRateHz, polarity } = split
  return {
    sampleRateHz,
    positions,
    channels: gains.left.length,
    gains: mapEars((ear) =>
      Float64Array.from(positions.flatMap((_, index) => gains[ear].map((pattern) => pattern[index]))),
    ),
    delayFrames: mapEars((ear) => shared.delaySeconds[ear].map((seconds) => seconds * sampleRateHz)),
    filters: mapEars((ear) =>
      gains[ear].map((pattern) => {
        const filter = new Float64Array(split.parts[ear][0].length)
        split.parts[ear].forEach((part, index) =>
          addScaled(filter, part, polarity * weights[index] * pattern[index]),
        )
        return filter
      }),
    ),
  }
}

/** `fitFilters` for any set. The filters start late by as much as keeps the set's mean timing. */
export function listenerFormat(shared: SharedGains, view: HrtfView): SceneFormat {
  const split = splitSet(viewOnGrid(view, shared.positions))
  const format = fitFilters(shared, split)
  const meanDelay = ({ delayFrames: { left, right } }: SplitSet | SceneFormat): number =>
    left.reduce((sum, delay, index) => sum + delay + right[index], 0) / (2 * left.length)
  const lead = new Float64Array(Math.max(0, Math.round(meanDelay(split) - meanDelay(format))))
  return {
    ...format,
    filters: mapEars((ear) => format.filters[ear].map((taps) => Float64Array.of(...lead, ...taps))),
  }
}
