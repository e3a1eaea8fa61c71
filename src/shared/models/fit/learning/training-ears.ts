import { addScaled, dot } from '../../../dsp/vectors'
import { magnitudeOf } from '../../../dsp/fft'
import { angleBetweenDeg } from '../../../hrtf/direction'
import { nearestIndex } from '../../../hrtf/grid'
import { EARS, type HrtfView } from '../../../hrtf/hrtf-set'
import { neighbourWeights } from '../../../hrtf/neighbours'
import { Refusal } from '../../../refusal'
import {
  analysisSize,
  BAND_CENTRES_HZ,
  bandLevelsDb,
  gammatonePower,
  gammatoneWidthHz,
  HIGHEST_HZ,
} from '../../listener/bands'
import { commonPartOf, toneGapDb } from '../../listener/dtf'
import { fromInteraural, planeOf } from '../../listener/interaural'
import { FIT_BANDS, FIT_LATERALS_DEG, FIT_POLARS_DEG } from '../data'
import { TABLE_LENGTH } from '../prior'

/** Each subject also stands for people with larger or smaller ears (Middlebrooks, 1999), tilted up or down. */
const SCALINGS = [-2, -1, 0, 1, 2].map((step) => 2 ** (step / 16))
const TILTS_DEG = [-8, 0, 8]
const SAMPLED_POLARS_DEG = Array.from({ length: 50 }, (_, step) => -45 + 5.625 * step)
const SMOOTHING_DEG = 8.4
const WIDEST_HOLE_DEG = 30
/** A gammatone filter is 53 dB down this many bandwidths from its centre. */
const SKIRT = 4.5

export const EAR_LENGTH = FIT_LATERALS_DEG.length * TABLE_LENGTH

/** Half the sum and half the difference of a left ear and the mirrored right ear, each `[lateral][polar][band]`. */
interface TrainingEars {
  readonly sum: Float32Array
  readonly difference: Float32Array
}

export interface TrainingSubject {
  readonly variants: readonly TrainingEars[]
  /** `toneGapDb` */
  readonly toneDb: Float64Array
}

/** `[tilt][row]`: the sampled angles that make up a row. */
const ROW_SHARES = TILTS_DEG.map((tiltDeg) =>
  FIT_POLARS_DEG.map((rowDeg) => {
    const centreDeg = Math.max(FIT_POLARS_DEG[0], rowDeg + tiltDeg)
    const shares = SAMPLED_POLARS_DEG.map((deg, sample) => ({
      sample,
      weight: 1 - Math.abs(deg - centreDeg) / SMOOTHING_DEG,
    })).filter(({ weight }) => weight > 0)
    const total = shares.reduce((sum, { weight }) => sum + weight, 0)
    return shares.map(({ sample, weight }) => ({ sample, weight: weight / total }))
  }),
)

/** Gives `[scaling][band]` for a power spectrum whose features are moved up by each scaling. */
function scaledBands(sampleRateHz: number, size: number): (power: Float64Array) => Float64Array {
  const flatDb = bandLevelsDb(new Float64Array(1025).fill(1), 44_100)
  const filters = SCALINGS.flatMap((scaling) =>
    BAND_CENTRES_HZ.map((centreHz, band) => {
      const binHz = (scaling * sampleRateHz) / size
      const widthHz = gammatoneWidthHz(centreHz)
      const first = Math.ceil((centreHz - SKIRT * widthHz) / binHz)
      const end = Math.min(size / 2 + 1, Math.ceil((centreHz + SKIRT * widthHz) / binHz))
      const weights = new Float64Array(end - first).map((_, at) =>
        gammatonePower(centreHz, (first + at) * binHz),
      )
      return { first, weights, offsetDb: flatDb[band] - 10 * Math.log10(weights.reduce((a, b) => a + b)) }
    }),
  )
  return (power) =>
    new Float64Array(
      filters.map(
        ({ first, weights, offsetDb }) => offsetDb + 10 * Math.log10(dot(weights, power.subarray(first))),
      ),
    )
}

export function refuseUnusable({ sampleRateHz, positions }: HrtfView): void {
  if (sampleRateHz < 2 * HIGHEST_HZ)
    throw new Refusal(
      `The set's rate is ${sampleRateHz} Hz, and the fit needs frequencies up to ${HIGHEST_HZ} Hz.`,
    )
  planeOf(positions)
  for (const lateralDeg of FIT_LATERALS_DEG)
    for (const polarDeg of [0, 45, 90, 135, 180]) {
      const direction = fromInteraural({ lateralDeg, polarDeg })
      if (angleBetweenDeg(direction, positions[nearestIndex(positions, direction)]) > WIDEST_HOLE_DEG)
        throw new Refusal(
          `The set has nothing within ${WIDEST_HOLE_DEG}° of lateral ${lateralDeg}°, polar ${polarDeg}°, and the fit's prior covers the sphere.`,
        )
    }
}

/** A subject of any grid and rate on the prior's grid, at every scaling and tilt. */
export function trainingSubjectOf(view: HrtfView): TrainingSubject {
  refuseUnusable(view)
  const size = analysisSize(view.sampleRateHz, view.taps)
  const bandsOf = scaledBands(view.sampleRateHz, size)
  const common = commonPartOf(view)
  const { levelDb, floorPower } = common
  const gains = EARS.map((ear) => levelDb[ear].map((db) => 10 ** (-db / 10)))
  const measured: Float64Array[][] = []
  const levelsAt = (index: number): Float64Array[] =>
    (measured[index] ??= EARS.map((ear, side) => {
      const [power, gain] = [magnitudeOf(view.pair(index)[ear], size), gains[side]]
      for (let bin = 0; bin < power.length; bin++)
        power[bin] = gain[bin] * Math.max(floorPower, power[bin] * power[bin])
      return bandsOf(power)
    }))

  const variants = Array.from({ length: TILTS_DEG.length * SCALINGS.length }, () => ({
    sum: new Float32Array(EAR_LENGTH),
    difference: new Float32Array(EAR_LENGTH),
  }))
  for (const [cone, lateralDeg] of FIT_LATERALS_DEG.entries()) {
    const samples = SAMPLED_POLARS_DEG.map((polarDeg) => {
      const levelsDb = EARS.map(() => new Float64Array(SCALINGS.length * FIT_BANDS))
      for (const [side, earDb] of levelsDb.entries()) {
        const direction = fromInteraural({ lateralDeg: side === 0 ? lateralDeg : -lateralDeg, polarDeg })
        for (const { index, weight } of neighbourWeights(view.positions, direction))
          addScaled(earDb, levelsAt(index)[side], weight)
      }
      return levelsDb
    })
    for (const [variant, { sum, difference }] of variants.entries()) {
      const from = (variant % SCALINGS.length) * FIT_BANDS
      for (const [row, shares] of ROW_SHARES[Math.floor(variant / SCALINGS.length)].entries())
        for (const { sample, weight } of shares) {
          const [left, right] = samples[sample]
          for (let band = 0, at = cone * TABLE_LENGTH + row * FIT_BANDS; band < FIT_BANDS; band++, at++) {
            sum[at] += (weight * (left[from + band] + right[from + band])) / 2
            difference[at] += (weight * (left[from + band] - right[from + band])) / 2
          }
        }
    }
  }
  return { variants, toneDb: toneGapDb(view, common) }
}
