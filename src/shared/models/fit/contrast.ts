/** How much the spectrum changes round a cone. Every array is `[polar][ear][band]`, less its mean round the cone. */
import { addScaled, dot } from '../../dsp/vectors'
import { FIT_BANDS, SPECTRUM_LENGTH } from './data'

export interface Contrasts {
  readonly levelDb: number
  readonly slopeDb: number
}

/** Taken on the rows and halfway between them, as a set interpolated from the rows has them. */
export function contrastsOf(variationDb: Float64Array): Contrasts {
  let [levels, slopes, spectra] = [0, 0, 0]
  for (const offset of [0, SPECTRUM_LENGTH])
    for (let first = 0; first + offset < variationDb.length; first += FIT_BANDS, spectra++) {
      let [sum, squares, previous] = [0, 0, 0]
      for (let band = 0; band < FIT_BANDS; band++) {
        const db = (variationDb[first + band] + variationDb[first + offset + band]) / 2
        sum += db
        squares += db * db
        if (band > 0) slopes += (db - previous) ** 2 / (FIT_BANDS - 1)
        previous = db
      }
      levels += Math.max(0, squares / FIT_BANDS - (sum / FIT_BANDS) ** 2)
    }
  return { levelDb: Math.sqrt(levels / spectra), slopeDb: Math.sqrt(slopes / spectra) }
}

/** Makes the least change that brings both contrasts back to `wanted`, from near them: one step of Newton's method. */
export function holdContrasts(variationDb: Float64Array, wanted: Contrasts): void {
  const [byLevel, bySlope] = [new Float64Array(variationDb.length), new Float64Array(variationDb.length)]
  for (let first = 0; first < variationDb.length; first += FIT_BANDS) {
    const end = first + FIT_BANDS
    let meanDb = 0
    for (let at = first; at < end; at++) meanDb += variationDb[at] / FIT_BANDS
    for (let at = first; at < end; at++) {
      byLevel[at] = variationDb[at] - meanDb
      bySlope[at] =
        2 * variationDb[at] - variationDb[Math.max(first, at - 1)] - variationDb[Math.min(end - 1, at + 1)]
    }
  }
  const now = contrastsOf(variationDb)
  const levelError = dot(byLevel, variationDb) * (wanted.levelDb / now.levelDb - 1)
  const slopeError = dot(bySlope, variationDb) * (wanted.slopeDb / now.slopeDb - 1)
  const [levels, both, slopes] = [dot(byLevel, byLevel), dot(byLevel, bySlope), dot(bySlope, bySlope)]
  const determinant = levels * slopes - both * both
  addScaled(variationDb, byLevel, (levelError * slopes - slopeError * both) / determinant)
  addScaled(variationDb, bySlope, (slopeError * levels - levelError * both) / determinant)
}
