import { median } from '../dsp/averages'
import { dbToGain } from '../dsp/decibels'
import type { Direction } from './direction'
import { spreadSample } from './grid'
import { EARS, mapEars, type HrirPair, type HrtfView } from './hrtf-set'
import { pairAt } from './interpolation'
import { directItdSeconds, ildDb, magnitudeDbAt } from './measures'
import { covers, earResponsesOf, type EarResponses } from './plot-data'

/** The first set less the second at one direction. Over a set, each is a root mean square. */
export interface Difference {
  spectralDb: number
  itdSeconds: number
  ildDb: number
}

export interface SetDifference extends Difference {
  directions: number
}

export interface ComparedFocus extends EarResponses {
  sampleRateHz: number
  difference: Difference
}

const BAND = { lowHz: 200, highHz: 16_000, points: 128 }
/** Above this share of its rate, a set holds only the slope of an anti-aliasing filter. */
const USABLE_SHARE = 0.45
const LEVEL_AZIMUTHS_DEG = [0, 45, 90, 135, 180, 225, 270, 315]

function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length)
}

type Sampled = { pair: HrirPair; sampleRateHz: number }

function sampledAt(view: HrtfView, direction: Direction): Sampled {
  return { pair: pairAt(view, direction), sampleRateHz: view.sampleRateHz }
}

/** `[ear][frequency]`, evenly spaced in octaves. Each set is read at its own rate, so nothing is resampled. */
function levelDifferencesDb(first: Sampled, second: Sampled): number[] {
  const { lowHz, points } = BAND
  const highHz = Math.min(BAND.highHz, USABLE_SHARE * Math.min(first.sampleRateHz, second.sampleRateHz))
  const bandHz = Array.from({ length: points }, (_, at) => lowHz * (highHz / lowHz) ** (at / (points - 1)))
  return EARS.flatMap((ear) => {
    const [a, b] = [first, second].map(({ pair, sampleRateHz }) =>
      magnitudeDbAt(pair[ear], sampleRateHz, bandHz),
    )
    return Array.from(a, (db, at) => db - b[at])
  })
}

function differenceOf(first: Sampled, second: Sampled): Difference {
  return {
    spectralDb: rootMeanSquare(levelDifferencesDb(first, second)),
    itdSeconds:
      directItdSeconds(first.pair, first.sampleRateHz) - directItdSeconds(second.pair, second.sampleRateHz),
    ildDb: ildDb(first.pair) - ildDb(second.pair),
  }
}

/**
 * Published sets differ in level by tens of decibels, which would swamp their shapes. One gain brings `other` to
 * the level of `model`: the median difference round the horizontal plane, which a silent direction cannot drag.
 */
export function matchLevel(model: HrtfView, other: HrtfView): { view: HrtfView; gainDb: number } {
  const differencesDb = LEVEL_AZIMUTHS_DEG.flatMap((azimuthDeg) => {
    const direction = { azimuthDeg, elevationDeg: 0 }
    return levelDifferencesDb(sampledAt(model, direction), sampledAt(other, direction))
  })
  const gainDb = median(differencesDb)
  const gain = dbToGain(gainDb)
  const pair = (index: number): HrirPair => mapEars((ear) => other.pair(index)[ear].map((tap) => tap * gain))
  return { view: { ...other, pair }, gainDb }
}

/** Null where `other` has no measurement nearby. */
export function compareAt(
  view: HrtfView,
  other: HrtfView,
  direction: Direction,
  frequenciesHz: Float32Array,
): ComparedFocus | null {
  if (!covers(other, direction)) return null
  const second = sampledAt(other, direction)
  return {
    ...earResponsesOf(second.pair, other.sampleRateHz, frequenciesHz),
    sampleRateHz: other.sampleRateHz,
    difference: differenceOf(sampledAt(view, direction), second),
  }
}

/** Over the spread sample of `view`, weighted by area, where `other` has a measurement nearby. Null if nowhere. */
export function compareSets(view: HrtfView, other: HrtfView): SetDifference | null {
  const shared = spreadSample(view.positions)
    .filter(({ index, weight }) => weight > 0 && covers(other, view.positions[index]))
    .map(({ index, weight }) => ({
      weight,
      ...differenceOf(
        { pair: view.pair(index), sampleRateHz: view.sampleRateHz },
        sampledAt(other, view.positions[index]),
      ),
    }))
  if (shared.length === 0) return null
  const area = shared.reduce((sum, { weight }) => sum + weight, 0)
  const overall = (key: keyof Difference): number =>
    Math.sqrt(shared.reduce((sum, one) => sum + one.weight * one[key] ** 2, 0) / area)
  return {
    spectralDb: overall('spectralDb'),
    itdSeconds: overall('itdSeconds'),
    ildDb: overall('ildDb'),
    directions: shared.length,
  }
}
