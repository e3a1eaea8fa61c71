import { dbToGain, NEPERS_PER_DB, powerToDb } from '../../dsp/decibels'
import { gaussian } from '../../dsp/random'
import { coneAt } from './cue-distances'
import { FIT_BANDS, FIT_POLARS_DEG, type Probe, SPECTRUM_LENGTH } from './data'
import type { ConePrior } from './prior'
import { FLAT_DB } from './shaping/bands'

/**
 * Clearer than life, so that answers scatter less. On left-out listeners, none of these gained more than 3 points of
 * the gap for every kind: exaggerating twice, 64 components, choosing among 60 probes from the 21st trial, and half of
 * the probes at ±30°.
 */
const EXAGGERATION = 1.5

/** Makes the sounds that a listener points at. Over all of them the mean power is flat, as a diffuse field's is. */
export class ProbeMaker {
  private readonly offsetDb: Float64Array

  constructor(private readonly median: ConePrior) {
    const { mean, components } = median
    const power = new Float64Array(FIT_BANDS)
    for (const [at, meanDb] of mean.entries()) {
      const variance = components.reduce((sum, component) => sum + (EXAGGERATION * component[at]) ** 2, 0)
      // The mean of a power whose decibels are normally distributed.
      power[at % FIT_BANDS] += dbToGain(2 * (EXAGGERATION * meanDb + NEPERS_PER_DB * variance))
    }
    this.offsetDb = power.map((sum, band) => FLAT_DB[band] - powerToDb((sum * FIT_BANDS) / mean.length))
  }

  /** One polar angle of the listener with this median plane. */
  at(coneDb: Float64Array, row: number): Probe {
    return {
      polarDeg: FIT_POLARS_DEG[row],
      // Adding 0 turns −0, which JSON would not keep, into 0.
      levelsDb: Array.from(
        coneDb.subarray(row * SPECTRUM_LENGTH, (row + 1) * SPECTRUM_LENGTH),
        (db, at) => Math.round(10 * (EXAGGERATION * db + this.offsetDb[at % FIT_BANDS])) / 10 + 0,
      ),
    }
  }

  /** Any polar angle of anyone. */
  draw(random: () => number): Probe {
    const row = Math.floor(random() * FIT_POLARS_DEG.length)
    const weights = this.median.components.map(() => gaussian(random))
    return this.at(coneAt(this.median, weights), row)
  }
}
