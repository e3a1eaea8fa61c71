import { z } from 'zod'
import type { Direction } from '../hrtf/direction'
import { type Band, bandsOf, FREQUENCIES_HZ, SCALES } from './elevation-bands'
import { fromInteraural } from './listener/interaural'

/** A circle round the axis through the ears. Its polar angles are 0° ahead, 90° above and 180° behind. */
export interface Cone {
  /** Positive on the ear's own side, so one table serves both ears. */
  readonly lateralDeg: number
  readonly polarsDeg: readonly number[]
  readonly firstRow: number
}

export const LOWEST_DEG = -45

export const CONES: readonly Cone[] = [0, 30, -30, 55, -55, 80, -80].map((lateralDeg, cone) => {
  const [rows, stepDeg] = cone === 0 ? [25, 11.25] : [13, 22.5]
  const polarsDeg = Array.from({ length: rows }, (_, row) => LOWEST_DEG + row * stepDeg)
  return { lateralDeg, polarsDeg, firstRow: cone === 0 ? 0 : 12 + 13 * cone }
})

/** Each row's direction for the left ear. The right ear's is its mirror image. */
export const ROW_DIRECTIONS: readonly Direction[] = CONES.flatMap(({ lateralDeg, polarsDeg }) =>
  polarsDeg.map((polarDeg) => fromInteraural({ lateralDeg, polarDeg })),
)

/** The first rows are the paper's: the frontal median plane from −45° to 90°. */
export const FRONTAL_ROWS = 13
export const AHEAD_ROW = 4

/** The band counts whose levels are stored for every scale. Others are derived. */
export const STORED_COUNTS = [1, 2, 4, 6, 8, 12, 24, 32]
export const FINE_BANDS = 96
const COUNTS_SUM = STORED_COUNTS.reduce((sum, count) => sum + count)
const COLUMNS = FINE_BANDS + SCALES.length * COUNTS_SUM

/** A row's columns: a fine Mel spectrum, then each scale at each stored count. */
export function columnBands(fRatio: ArrayLike<number>): Band[] {
  return [
    ...bandsOf('mel', FINE_BANDS, fRatio),
    ...SCALES.flatMap((scale) => STORED_COUNTS.flatMap((count) => bandsOf(scale, count, fRatio))),
  ]
}

export function firstColumnOf(scale: (typeof SCALES)[number], count: number): number {
  const earlier = STORED_COUNTS.reduce((sum, stored) => (stored < count ? sum + stored : sum), 0)
  return FINE_BANDS + SCALES.indexOf(scale) * COUNTS_SUM + earlier
}

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
const STEP_DB = 0.025
const ZERO = 2800

/** Two base-64 digits for each level, from −70 to +32 dB: a table is copied into projects. */
export function encodeRow(levelsDb: ArrayLike<number>): string {
  return Array.from(levelsDb, (db) => {
    const code = Math.max(0, Math.min(4095, Math.round(db / STEP_DB) + ZERO))
    return DIGITS[code >> 6] + DIGITS[code & 63]
  }).join('')
}

export function decodeRow(row: string): Float64Array {
  const levelsDb = new Float64Array(COLUMNS)
  for (let at = 0; at < COLUMNS; at++)
    levelsDb[at] = (64 * DIGITS.indexOf(row[2 * at]) + DIGITS.indexOf(row[2 * at + 1]) - ZERO) * STEP_DB
  return levelsDb
}

export const elevationTableSchema = z.strictObject({
  subjects: z.int().min(1),
  /** At `FREQUENCIES_HZ`. */
  fRatio: z.array(z.number().min(0).max(1e9)).length(FREQUENCIES_HZ.length),
  /** For each of `ROW_DIRECTIONS`, the mean level of each of `columnBands`. */
  rows: z
    .array(
      z
        .string()
        .length(2 * COLUMNS)
        .regex(/^[A-Za-z0-9+/]*$/),
    )
    .length(ROW_DIRECTIONS.length),
})

export type ElevationTable = z.output<typeof elevationTableSchema>
