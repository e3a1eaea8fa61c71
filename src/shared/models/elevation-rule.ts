import { type Direction, RADIANS_PER_DEGREE, toVector } from '../hrtf/direction'
import type { Ear } from '../hrtf/hrtf-set'
import {
  type Band,
  bandLevelDb,
  bandsOf,
  centresOf,
  FREQUENCIES_HZ,
  interpolate,
  type Scale,
} from './elevation-bands'
import {
  type Cone,
  CONES,
  decodeRow,
  type ElevationTable,
  FINE_BANDS,
  firstColumnOf,
  LOWEST_DEG,
  STORED_COUNTS,
} from './elevation-table'

const FAR_TO_NEAR = [...CONES].sort((a, b) => a.lateralDeg - b.lateralDeg)
const LATERALS_DEG = [-90, ...FAR_TO_NEAR.map(({ lateralDeg }) => lateralDeg), 90]
/** Straight up and down have no azimuth, so from here on every meridian blends into the frontal one. */
const POLE_BLEND_DEG = 67.5
const FINE_CENTRES_HZ = centresOf(bandsOf('mel', FINE_BANDS, []))

type AddRow = (row: number, weight: number) => void

/** The two neighbours of `x` among rising `xs`, with their weights. */
function between(xs: readonly number[], x: number): [at: number, weight: number][] {
  const low = Math.max(0, Math.min(xs.length - 2, xs.filter((value) => value <= x).length - 1))
  const share = Math.max(0, Math.min(1, (x - xs[low]) / (xs[low + 1] - xs[low])))
  return [
    [low, 1 - share],
    [low + 1, share],
  ]
}

function addCone({ polarsDeg, firstRow }: Cone, polarDeg: number, weight: number, add: AddRow): void {
  for (const [at, share] of between([...polarsDeg, LOWEST_DEG + 360], polarDeg))
    add(firstRow + (at % polarsDeg.length), weight * share)
}

/** Bilinear between the table's rows. On the axis through the ears, the mean of the outermost cone. */
function addDirection(direction: Direction, ear: Ear, weight: number, add: AddRow): void {
  const [x, y, z] = toVector(direction)
  const lateralDeg = Math.asin(ear === 'left' ? y : -y) / RADIANS_PER_DEGREE
  const polarDeg = ((Math.atan2(z, x) / RADIANS_PER_DEGREE - LOWEST_DEG + 360) % 360) + LOWEST_DEG
  for (const [at, share] of between(LATERALS_DEG, lateralDeg)) {
    const cone = FAR_TO_NEAR[Math.max(0, Math.min(CONES.length - 1, at - 1))]
    if (cone.lateralDeg === LATERALS_DEG[at]) addCone(cone, polarDeg, weight * share, add)
    else for (const deg of [-45, 45, 135, 225]) addCone(cone, deg, (weight * share) / 4, add)
  }
}

/** The elevation that the rule takes this one for: it knows nothing below −45°. */
export function knownElevationDeg(elevationDeg: number): number {
  return Math.max(LOWEST_DEG, Math.min(90, elevationDeg))
}

/** Yao, Li et al.'s subband gains, for one choice of bands, between any two elevations at any azimuth. */
export class ElevationRule {
  readonly bands: readonly Band[]
  readonly centresHz: readonly number[]
  private readonly table: ElevationTable
  private readonly stored: { bands: Band[]; centresHz: number[]; firstColumn: number; weight: number }[]
  private readonly levelsByRow = new Map<number, number[]>()

  constructor(table: ElevationTable, scale: Scale, count: number) {
    this.table = table
    this.bands = bandsOf(scale, count, table.fRatio)
    this.centresHz = centresOf(this.bands)
    const fade = Math.min(1, STORED_COUNTS[STORED_COUNTS.length - 1] / count)
    this.stored = between(STORED_COUNTS, count)
      .filter(([, weight]) => weight > 0)
      .map(([at, weight]) => {
        const bands = bandsOf(scale, STORED_COUNTS[at], table.fRatio)
        const firstColumn = firstColumnOf(scale, bands.length)
        return { bands, centresHz: centresOf(bands), firstColumn, weight: weight * fade }
      })
  }

  /** The amplitude gain of each band that moves a direction up by `shiftDeg` at its own azimuth. */
  gainsDb({ azimuthDeg, elevationDeg }: Direction, shiftDeg: number, ear: Ear): Float64Array {
    const gainsDb = new Float64Array(this.bands.length)
    const add: AddRow = (row, weight) => {
      if (Math.abs(weight) > 1e-12) this.levelsDb(row).forEach((db, band) => (gainsDb[band] += weight * db))
    }
    const [fromDeg, toDeg] = [elevationDeg, elevationDeg + shiftDeg].map(knownElevationDeg)
    if (fromDeg === toDeg) return gainsDb
    const frontal = Math.max(0, (Math.abs(elevationDeg) - POLE_BLEND_DEG) / (90 - POLE_BLEND_DEG))
    for (const [meridianDeg, weight] of [
      [azimuthDeg, 1 - frontal],
      [0, frontal],
    ]) {
      addDirection({ azimuthDeg: meridianDeg, elevationDeg: toDeg }, ear, weight, add)
      addDirection({ azimuthDeg: meridianDeg, elevationDeg: fromDeg }, ear, -weight, add)
    }
    return gainsDb
  }

  /**
   * A mean of band levels is not the band level of a mean spectrum. So the fine spectrum gives an estimate, and
   * its error at the neighbouring stored counts corrects it. At a stored count that is the stored level.
   */
  private levelsDb(row: number): number[] {
    const known = this.levelsByRow.get(row)
    if (known) return known
    const columns = decodeRow(this.table.rows[row])
    const finePower = columns.slice(0, FINE_BANDS).map((db) => 10 ** (db / 10))
    const power = new Float32Array(FREQUENCIES_HZ.map((hz) => interpolate(FINE_CENTRES_HZ, finePower, hz)))
    const levelsDb = this.bands.map((band) => bandLevelDb(band, power))
    for (const { bands, centresHz, firstColumn, weight } of this.stored) {
      const errorsDb = bands.map((band, at) => columns[firstColumn + at] - bandLevelDb(band, power))
      this.centresHz.forEach((hz, at) => (levelsDb[at] += weight * interpolate(centresHz, errorsDb, hz)))
    }
    this.levelsByRow.set(row, levelsDb)
    return levelsDb
  }
}
