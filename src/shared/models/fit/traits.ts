/**
 * All that explains a listener's answers besides their ears. Each trait follows from a standard normal weight, so that
 * it is sampled with the prior's components. Only the headphones' part reaches the result.
 */
import { RADIANS_PER_DEGREE } from '../../hrtf/direction'
import { FIT_BANDS, FIT_POLARS_DEG } from './data'

const logistic = (value: number): number => 1 / (1 + Math.exp(-value))

/** Each is `middle + spread × weight`. */
const SCALES = {
  sensitivityDb: { middle: 0.7, spread: 0.2 },
  logSelectivity: { middle: Math.log(4.5), spread: 0.25 },
  logLevelNoise: { middle: Math.log(10), spread: 0.3 },
  levelShareLogit: { middle: 0, spread: 1.5 },
  ahead: { middle: 0, spread: 0.5 },
  horizon: { middle: 0.3, spread: 0.7 },
  above: { middle: 0, spread: 0.5 },
  frontAsBackLogit: { middle: -2.2, spread: 1.3 },
  backAsFrontLogit: { middle: -2.8, spread: 1 },
} as const

export type TraitName = keyof typeof SCALES
export type TraitValues = Record<TraitName, number>
const NAMES = Object.keys(SCALES) as TraitName[]

/** Headphones are uneven on a listener from about 5 kHz up: bumps one band wide, each 2 dB for a weight of 1. */
const BUMPS_DB = Array.from({ length: 8 }, (_, bump) =>
  new Float64Array(FIT_BANDS).map((_, band) => 2 * Math.exp(-((band - 16 - 1.5 * bump) ** 2) / 2)),
)

export const TRAIT_WEIGHTS = NAMES.length + BUMPS_DB.length

/** How the log of a row's attraction changes with each of the favoured places. */
export const PLACES = {
  ahead: FIT_POLARS_DEG.map((deg) => Math.cos(deg * RADIANS_PER_DEGREE)),
  horizon: FIT_POLARS_DEG.map((deg) => Math.cos(2 * deg * RADIANS_PER_DEGREE)),
  above: FIT_POLARS_DEG.map((deg) => Math.sin(deg * RADIANS_PER_DEGREE)),
} as const
export const PLACE_NAMES = ['ahead', 'horizon', 'above'] as const

export interface Traits extends TraitValues {
  readonly selectivityPerDb: number
  readonly levelNoiseDb: number
  /** The share of answers that follow the bands' levels. The others follow their slopes. */
  readonly levelShare: number
  /** The chances that a percept is reported at its mirror image. */
  readonly frontAsBack: number
  readonly backAsFront: number
  /** For each row, how much it draws percepts whatever is played. */
  readonly attraction: Float64Array
  /** What the headphones add to each band at both ears. */
  readonly headphonesDb: Float64Array
}

/** A gradient by the traits. */
export interface TraitGradient extends TraitValues {
  readonly headphonesDb: Float64Array
}

function valuesOf(valueAt: (name: TraitName, at: number) => number): TraitValues {
  const values = {} as TraitValues
  for (const [at, name] of NAMES.entries()) values[name] = valueAt(name, at)
  return values
}

export function traitsOf(weights: ArrayLike<number>): Traits {
  const values = valuesOf((name, at) => SCALES[name].middle + SCALES[name].spread * weights[at])
  const headphonesDb = new Float64Array(FIT_BANDS)
  for (const [bump, bumpDb] of BUMPS_DB.entries())
    for (let band = 0; band < FIT_BANDS; band++)
      headphonesDb[band] += weights[NAMES.length + bump] * bumpDb[band]
  return Object.assign(values, {
    selectivityPerDb: Math.exp(values.logSelectivity),
    levelNoiseDb: Math.exp(values.logLevelNoise),
    levelShare: logistic(values.levelShareLogit),
    frontAsBack: logistic(values.frontAsBackLogit),
    backAsFront: logistic(values.backAsFrontLogit),
    attraction: new Float64Array(FIT_POLARS_DEG.length).map((_, row) =>
      Math.exp(PLACE_NAMES.reduce((sum, name) => sum + values[name] * PLACES[name][row], 0)),
    ),
    headphonesDb,
  })
}

export function noGradient(): TraitGradient {
  return Object.assign(
    valuesOf(() => 0),
    { headphonesDb: new Float64Array(FIT_BANDS) },
  )
}

export function gradientByWeights(by: TraitGradient): number[] {
  return [
    ...NAMES.map((name) => SCALES[name].spread * by[name]),
    ...BUMPS_DB.map((bumpDb) => bumpDb.reduce((sum, db, band) => sum + db * by.headphonesDb[band], 0)),
  ]
}
