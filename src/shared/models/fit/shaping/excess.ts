/** What a target's gains would add to a set's diffuse field, and so must give up. */
import { dbToGain, powerToDb } from '../../../dsp/decibels'
import { addScaled } from '../../../dsp/vectors'
import { type Direction, lateralDegOf } from '../../../hrtf/direction'
import { type Ear, EARS, mapEars } from '../../../hrtf/hrtf-set'
import { BAND_CENTRES_HZ } from '../../listener/bands'
import { FIT_BANDS } from '../data'
import { type BandShaper, riseAt } from './bands'
import { OWN_LEVEL_HZ } from './survey'

export type EarBands = Record<Ear, Float64Array>

/** The answers were given in the median plane, so it keeps its target as far as it can, and the sides give way. */
export interface Excess {
  /** For each band, of all directions, and of each direction by its `sideness`. */
  readonly allDb: EarBands
  readonly sidesDb: EarBands
  /** For each bin, of all directions: what is left within the bands. */
  readonly rippleDb?: EarBands
}

/** One direction of the survey, with the gains that bring it to the target. */
export interface Shaped {
  readonly weight: number
  readonly direction: Direction
  readonly cells: EarBands
  readonly gainsDb: EarBands
}

const OWN_SHARES = BAND_CENTRES_HZ.map((hz) => riseAt(hz, OWN_LEVEL_HZ))
/** Beyond about this lateral angle a direction takes its full part. */
const SIDE_DEG = 25
/** With less of a set at the sides than this, the median plane takes a part too. */
const LEAST_SIDE_SHARE = 0.5
/** The median plane shares in whatever the sides would have to take beyond this. */
const MOST_AT_SIDES_DB = 3
const PASSES = 6
/** Outside this range a source may hold only noise, and its ripple is left alone. */
const RIPPLE_HZ = { in: { from: 300, to: 450 }, out: { from: 14_000, to: 18_000 } }
const MOST_RIPPLE_DB = 2

export function sideness(direction: Direction): number {
  return 1 - Math.exp(-((lateralDegOf(direction) / SIDE_DEG) ** 2))
}

/** Moves the ears' values towards their mean at low frequencies, where level differences stay the source's. */
export function sharedInBass(gainsDb: EarBands, ownShares: ArrayLike<number> = OWN_SHARES): EarBands {
  return mapEars((ear) =>
    gainsDb[ear].map((db, at) => {
      const bothDb = (gainsDb.left[at] + gainsDb.right[at]) / 2
      return bothDb + ownShares[at] * (db - bothDb)
    }),
  )
}

const within = (limit: number, value: number): number => Math.max(-limit, Math.min(limit, value))

/** Leaves the mean power flat. */
export function excessInPower(shaper: BandShaper, sample: readonly Shaped[]): Excess {
  const sides = sample.map(({ direction }) => sideness(direction))
  const levelsDb = sample.map(({ cells, gainsDb }) =>
    mapEars((ear) => shaper.levelsDb(shaper.withGains(cells[ear], gainsDb[ear]))),
  )
  const meanDb = (ear: Ear, sidesDb: Float64Array): Float64Array =>
    sidesDb.map((sideDb, band) => {
      const heard = Math.min(band, shaper.bands - 1)
      const powerAt = (at: number): number => dbToGain(2 * (levelsDb[at][ear][heard] - sides[at] * sideDb))
      return powerToDb(sample.reduce((sum, { weight }, at) => sum + weight * powerAt(at), 0))
    })
  const sidesDb = sharedInBass(
    mapEars((ear) => {
      let foundDb: Float64Array = new Float64Array(FIT_BANDS)
      for (let pass = 0; pass < PASSES; pass++)
        foundDb = meanDb(ear, foundDb).map((db, band) => within(MOST_AT_SIDES_DB, foundDb[band] + db))
      return foundDb
    }),
  )
  const allDb = sharedInBass(mapEars((ear) => meanDb(ear, sidesDb[ear])))
  const rippleDb = mapEars((ear) => {
    const mean = new Float64Array(sample[0].cells[ear].length)
    for (const [at, { weight, cells, gainsDb }] of sample.entries()) {
      const leftDb = gainsDb[ear].map((db, band) => db - allDb[ear][band] - sides[at] * sidesDb[ear][band])
      addScaled(mean, shaper.withGains(cells[ear], leftDb), weight)
    }
    return shaper.binLevelsDb(mean).map((db, bin) => {
      const hz = shaper.binsHz[bin]
      return within(MOST_RIPPLE_DB, db) * riseAt(hz, RIPPLE_HZ.in) * (1 - riseAt(hz, RIPPLE_HZ.out))
    })
  })
  const ownShares = shaper.binsHz.map((hz) => riseAt(hz, OWN_LEVEL_HZ))
  return { allDb, sidesDb, rippleDb: sharedInBass(rippleDb, ownShares) }
}

/** Leaves the mean in decibels flat, as a bright target has always sounded. */
export function excessInDecibels(sample: readonly Shaped[]): Excess {
  const meanDb = mapEars(() => new Float64Array(FIT_BANDS))
  let sideShare = 0
  for (const { weight, direction, gainsDb } of sample) {
    for (const ear of EARS) addScaled(meanDb[ear], gainsDb[ear], weight)
    sideShare += weight * sideness(direction)
  }
  const offsetDb = [...meanDb.left, ...meanDb.right].reduce((sum, db) => sum + db, 0) / (2 * FIT_BANDS)
  const sidesDb = mapEars((ear) =>
    meanDb[ear].map((db) => (db - offsetDb) / Math.max(sideShare, LEAST_SIDE_SHARE)),
  )
  return {
    sidesDb,
    allDb: mapEars((ear) => meanDb[ear].map((db, band) => db - sideShare * sidesDb[ear][band])),
  }
}
