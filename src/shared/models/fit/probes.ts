import { gaussian } from '../../dsp/random'
import { FIT_POLARS_DEG, type Probe, SPECTRUM_LENGTH } from './data'
import { type ConePrior, listenerOf, meanAroundCone } from './prior'

/** Clearer than life, so that answers scatter less. */
const EXAGGERATION = 1.5

/** One polar angle of the listener with these weights. */
export function probeOf(median: ConePrior, weights: ArrayLike<number>, row: number): Probe {
  const rowOf = (coneDb: Float64Array): Float64Array =>
    coneDb.subarray(row * SPECTRUM_LENGTH, (row + 1) * SPECTRUM_LENGTH)
  const spectrumDb = listenerOf(
    { mean: rowOf(median.mean), components: median.components.map(rowOf) },
    weights,
  )
  const meanDb = meanAroundCone(median.mean)
  return {
    polarDeg: FIT_POLARS_DEG[row],
    // Adding 0 turns −0, which JSON would not keep, into 0.
    levelsDb: Array.from(
      spectrumDb,
      (db, at) => Math.round(10 * (meanDb[at] + EXAGGERATION * (db - meanDb[at]))) / 10 + 0,
    ),
  }
}

export function drawProbe(median: ConePrior, random: () => number): Probe {
  const row = Math.floor(random() * FIT_POLARS_DEG.length)
  return probeOf(
    median,
    median.components.map(() => gaussian(random)),
    row,
  )
}
