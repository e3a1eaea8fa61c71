import { gaussian } from '../../dsp/random'
import { coneAt } from './cue-distances'
import { FIT_BANDS, FIT_POLARS_DEG, type Probe, SPECTRUM_LENGTH } from './data'
import { type ConePrior, meanAroundCone } from './prior'

/** Clearer than life, so that answers scatter less. */
const EXAGGERATION = 1.5

/** Makes the sounds that a listener points at. They are played without the tone that the headphones add. */
export class ProbeMaker {
  private readonly meanDb: Float64Array

  constructor(
    private readonly median: ConePrior,
    private readonly toneDb: readonly number[],
  ) {
    this.meanDb = meanAroundCone(median.mean)
  }

  /** One polar angle of the listener with this median plane. */
  at(coneDb: Float64Array, row: number): Probe {
    const { meanDb, toneDb } = this
    return {
      polarDeg: FIT_POLARS_DEG[row],
      // Adding 0 turns −0, which JSON would not keep, into 0.
      levelsDb: Array.from(
        coneDb.subarray(row * SPECTRUM_LENGTH, (row + 1) * SPECTRUM_LENGTH),
        (db, at) =>
          Math.round(10 * (meanDb[at] + EXAGGERATION * (db - meanDb[at]) - toneDb[at % FIT_BANDS])) / 10 + 0,
      ),
    }
  }

  /** Any polar angle of anyone. */
  draw(random: () => number): Probe {
    const row = Math.floor(random() * FIT_POLARS_DEG.length)
    return this.at(
      coneAt(
        this.median,
        this.median.components.map(() => gaussian(random)),
      ),
      row,
    )
  }
}
