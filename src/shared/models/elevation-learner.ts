import { mean } from '../dsp/averages'
import { powerToDb } from '../dsp/decibels'
import { type Band, bandLevelDb, FREQUENCIES_HZ } from './elevation-bands'
import { type Observation, observe } from './elevation-observations'
import {
  AHEAD_ROW,
  columnBands,
  CONES,
  type ElevationTable,
  encodeRow,
  FRONTAL_ROWS,
} from './elevation-table'
import type { Learner } from './learner'

/** Keeps the F-ratio finite when all ears are alike, as a symmetrical dummy head's are. In dB². */
const LEAST_VARIANCE = 0.01
/** An ear this far from the median level comes from another rig. Its gain would swamp the F-ratio. */
const OTHER_RIG_DB = 6

/** One ear's levels in dB, `[row][column]`. Columns above `topHz` do not count. */
interface Levels {
  readonly rows: readonly (Float64Array | null)[]
  readonly topHz: number
}

/**
 * The mean over ears, `[row][column]`, or null for a row that none has. Each ear counts relative to its own
 * level ahead, so that ears which lack a row do not shift it.
 */
function meanRows(ears: readonly Levels[], columnsHz: ArrayLike<number>): (Float64Array | null)[] {
  const meanOf = (row: number, relative: boolean): Float64Array | null => {
    const sums = new Float64Array(columnsHz.length)
    const counts = new Uint32Array(columnsHz.length)
    let found = false
    for (const { rows, topHz } of ears) {
      const [levels, ahead] = [rows[row], rows[AHEAD_ROW]]
      if (!levels || !ahead) continue
      found = true
      for (let at = 0; at < sums.length; at++) {
        if (columnsHz[at] > topHz) continue
        sums[at] += relative ? levels[at] - ahead[at] : levels[at]
        counts[at]++
      }
    }
    return found ? sums.map((sum, at) => sum / Math.max(1, counts[at])) : null
  }
  const ahead = meanOf(AHEAD_ROW, false)
  return ears[0].rows.map((_, row) => meanOf(row, true)?.map((db, at) => db + (ahead?.[at] ?? 0)) ?? null)
}

const frontalDb = new WeakMap<Observation, Levels>()

function frontalDbOf(ear: Observation): Levels {
  const levels = frontalDb.get(ear) ?? {
    rows: ear.rows.slice(0, FRONTAL_ROWS).map((power) => power && new Float64Array(power).map(powerToDb)),
    topHz: ear.topHz,
  }
  frontalDb.set(ear, levels)
  return levels
}

/** At each of `FREQUENCIES_HZ`, the variance between frontal elevations over the variance between ears. */
export function fRatioOf(observations: readonly Observation[]): Float64Array {
  const ears = observations.map(frontalDbOf)
  const means = meanRows(ears, FREQUENCIES_HZ)
  const learned = means.filter((row) => row !== null)
  return FREQUENCIES_HZ.map((hz, bin) => {
    let [squares, count] = [0, 0]
    for (const { rows, topHz } of ears)
      for (let row = 0; row < FRONTAL_ROWS && hz <= topHz; row++) {
        const [own, usual] = [rows[row], means[row]]
        if (!own || !usual) continue
        squares += (own[bin] - usual[bin]) ** 2
        count++
      }
    const grand = mean(learned.map((row) => row[bin]))
    const between = mean(learned.map((row) => (row[bin] - grand) ** 2))
    return between / Math.max(LEAST_VARIANCE, squares / Math.max(1, count))
  })
}

/** The mean level of each band in dB, `[row][band]`. The difference of two rows is the paper's rule. */
export function meanBandLevels(
  observations: readonly Observation[],
  bands: readonly Band[],
): (Float64Array | null)[] {
  const levelsOf = (power: Float32Array): Float64Array => {
    const levelsDb = new Float64Array(bands.length)
    for (let at = 0; at < bands.length; at++) levelsDb[at] = bandLevelDb(bands[at], power)
    return levelsDb
  }
  return meanRows(
    observations.map(({ rows, topHz }) => ({ rows: rows.map((power) => power && levelsOf(power)), topHz })),
    bands.map(({ centreHz }) => centreHz),
  )
}

/** Scaled so that the median ear is at 0 dB ahead, with ears from other rigs brought there too. */
function levelled(observations: readonly Observation[]): Observation[] {
  const levelsDb = observations.map(({ rows }) => mean(Array.from(rows[AHEAD_ROW] ?? [1], powerToDb)))
  const medianDb = [...levelsDb].sort((a, b) => a - b)[levelsDb.length >> 1]
  return observations.map(({ rows, topHz }, ear) => {
    const factor =
      10 ** (-(Math.abs(levelsDb[ear] - medianDb) > OTHER_RIG_DB ? levelsDb[ear] : medianDb) / 10)
    return { rows: rows.map((row) => row && row.map((power) => power * factor)), topHz }
  })
}

/** A row that no subject has takes the nearest on its cone. An empty cone takes the next one inward. */
function filled(rows: readonly (Float64Array | null)[]): Float64Array[] {
  const nearest = (cone: number, polarDeg: number): Float64Array => {
    const { polarsDeg, firstRow } = CONES[cone]
    const [best] = polarsDeg
      .map((deg, at) => ({ levels: rows[firstRow + at], offDeg: Math.abs(deg - polarDeg) }))
      .filter(({ levels }) => levels)
      .sort((a, b) => a.offDeg - b.offDeg)
    return best?.levels ?? nearest(Math.max(0, cone - 2), polarDeg)
  }
  return CONES.flatMap(({ polarsDeg }, cone) => polarsDeg.map((polarDeg) => nearest(cone, polarDeg)))
}

export function tableOf(observations: readonly Observation[]): ElevationTable {
  const ears = levelled(observations)
  const fRatio = Array.from(fRatioOf(ears), (ratio) => Number(ratio.toPrecision(5)))
  const rows = filled(meanBandLevels(ears, columnBands(fRatio))).map(encodeRow)
  return { subjects: observations.length / 2, fRatio, rows }
}

/** Keeps 340 kB of spectra for each subject, because the bands are known only after the last. */
export function elevationLearner(): Learner<ElevationTable> {
  const observations: Observation[] = []
  return {
    add: (subject) => void observations.push(...observe(subject)),
    finish: () => tableOf(observations),
  }
}
