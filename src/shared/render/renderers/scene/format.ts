import { EigenvalueDecomposition } from 'ml-matrix'
import { addScaled, dot } from '../../../dsp/vectors'
import { resampleResponse, resamplingReachFrames } from '../../../dsp/resampling/resample'
import { polarityOf, splitDelay } from '../../../hrtf/delay-split'
import { type Ear, type HrtfView, mapEars, type Position } from '../../../hrtf/hrtf-set'
import type { ReportProgress } from '../../../progress'
import { type FormatSettings, MAX_CHANNELS, spatialWeight } from './settings'
import { unweighted, warpingAtRate, weighted } from './warping'

/** A whole set as delays and minimum-phase parts. Making it is the slow step, and no setting changes it. */
export interface SplitSet {
  readonly sampleRateHz: number
  readonly positions: readonly Position[]
  readonly polarity: 1 | -1
  /** `[direction][tap]`, upright whatever the polarity. */
  readonly parts: Readonly<Record<Ear, readonly Float64Array[]>>
  /** `[direction]` */
  readonly delayFrames: Readonly<Record<Ear, Float64Array>>
}

/** Plain data. A direction's response is its delay, then the sum of the filters times its gains. */
export interface SceneFormat {
  readonly sampleRateHz: number
  /** For each ear, the most important first. */
  readonly channels: number
  readonly positions: readonly Position[]
  /** `[direction][channel]` */
  readonly gains: Readonly<Record<Ear, Float64Array>>
  /** `[direction]`, possibly negative. */
  readonly delayFrames: Readonly<Record<Ear, Float64Array>>
  /** `[channel][tap]`, with the set's polarity. */
  readonly filters: Readonly<Record<Ear, readonly Float64Array[]>>
}

export function splitSet(view: HrtfView, report?: ReportProgress): SplitSet {
  const { sampleRateHz, positions } = view
  const taps = Math.round(MAX_CHANNELS * Math.max(1, sampleRateHz / 48_000))
  const polarity = polarityOf(view)
  const splits = positions.map((_, index) => {
    if (index % 64 === 0) report?.(index / positions.length)
    return splitDelay(view.pair(index), sampleRateHz, polarity, taps)
  })
  return {
    sampleRateHz,
    positions,
    polarity,
    parts: mapEars((ear) => splits.map((split) => split.minimumPhase[ear])),
    delayFrames: mapEars((ear) => Float64Array.from(splits, (split) => split.delayFrames[ear])),
  }
}

/** The leading eigenvectors of Σ weight · row · rowᵀ. No mean is removed: the format has no term for one. */
export function principalAxes(
  rows: readonly Float64Array[],
  weights: readonly number[],
  count: number,
): Float64Array[] {
  const size = rows[0].length
  const moments = Array.from({ length: size }, (_, line) => new Float64Array(line + 1))
  rows.forEach((row, index) => {
    for (let line = 0; line < size; line++) {
      const sums = moments[line]
      const gain = weights[index] * row[line]
      for (let column = 0; column <= line; column++) sums[column] += gain * row[column]
    }
  })
  const symmetric = moments.map((_, a) => moments.map((_, b) => moments[Math.max(a, b)][Math.min(a, b)]))
  // The eigenvalues come in rising order.
  const { eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true })
  return Array.from({ length: count }, (_, rank) => {
    const axis = Float64Array.from(eigenvectorMatrix.getColumn(size - 1 - rank))
    // A fixed sign keeps the filters alike from one small edit of the set to the next.
    const largest = axis.reduce((best, value) => (Math.abs(value) > Math.abs(best) ? value : best))
    return largest < 0 ? axis.map((value) => -value) : axis
  })
}

/** Weighted PCA of each ear, after Rio, Vandernoot and Warusfel (DAFx 2003), at the set's own rate. */
export function decompose(split: SplitSet, settings: FormatSettings): SceneFormat {
  const { sampleRateHz, positions, delayFrames, polarity } = split
  const { channels } = settings
  const warping = warpingAtRate(settings.warping, sampleRateHz)
  const weights = positions.map((position) => spatialWeight(position, settings))
  const ears = mapEars((ear) => {
    const rows = split.parts[ear].map((part) => weighted(part, warping))
    const axes = principalAxes(rows, weights, channels)
    return {
      gains: Float64Array.from(rows.flatMap((row) => axes.map((axis) => dot(row, axis)))),
      filters: axes.map((axis) => unweighted(axis, warping).map((tap) => polarity * tap)),
    }
  })
  const gains = mapEars((ear) => ears[ear].gains)
  return {
    sampleRateHz,
    channels,
    positions,
    delayFrames,
    gains,
    filters: mapEars((ear) => ears[ear].filters),
  }
}

/** The same level and timing at another rate. The filters get room to ring, which the delays give back. */
export function formatAtRate(format: SceneFormat, sampleRateHz: number): SceneFormat {
  const fromHz = format.sampleRateHz
  if (fromHz === sampleRateHz) return format
  const leadFrames = resamplingReachFrames(fromHz, sampleRateHz)
  return {
    ...format,
    sampleRateHz,
    delayFrames: mapEars((ear) =>
      format.delayFrames[ear].map((delay) => (delay * sampleRateHz) / fromHz - leadFrames),
    ),
    filters: mapEars((ear) =>
      format.filters[ear].map((taps) => resampleResponse(taps, fromHz, sampleRateHz, leadFrames)),
    ),
  }
}

export function designFormat(view: HrtfView, settings: FormatSettings, sampleRateHz: number): SceneFormat {
  return formatAtRate(decompose(splitSet(view), settings), sampleRateHz)
}

/** What the first `channels` make of a measured direction, without its delay. */
export function rebuiltPart(
  format: SceneFormat,
  ear: Ear,
  index: number,
  channels = format.channels,
): Float64Array {
  const filters = format.filters[ear]
  const part = new Float64Array(filters[0].length)
  for (let channel = 0; channel < channels; channel++)
    addScaled(part, filters[channel], format.gains[ear][index * format.channels + channel])
  return part
}
