/** Finds the gains that bring a spectrum's auditory band levels to a goal. */
import { NEPERS_PER_DB, powerToDb } from '../../../dsp/decibels'
import { raisedCosine } from '../../../dsp/windows'
import {
  BAND_CENTRES_HZ,
  fromErbNumber,
  gammatonePower,
  gammatoneWidthHz,
  REFERENCE_BIN_HZ,
  toErbNumber,
} from '../../listener/bands'
import { FIT_BANDS } from '../data'

const FIRST_ERB = toErbNumber(BAND_CENTRES_HZ[0])
const CENTRES_HZ = Float64Array.from(BAND_CENTRES_HZ)
/** The listener model's levels of a flat response at 44.1 kHz. The integral of (1 + x²)⁻⁴ is 5π/16. */
export const FLAT_DB = CENTRES_HZ.map((hz) =>
  powerToDb((((5 * Math.PI) / 16) * gammatoneWidthHz(hz)) / REFERENCE_BIN_HZ),
)

/** Gains fade to 0 dB over this many bands beyond the outer centres: by 390 Hz and by 27 kHz. */
const FADE_BANDS = 4
/** Bins are pooled into cells that share one gain, which makes a pass ten times as cheap. */
const CELLS_PER_BAND = 6
const CELLS = (FIT_BANDS - 1 + 2 * FADE_BANDS) * CELLS_PER_BAND
/** A gammatone filter is 49 dB down this many bands from its centre. */
const REACH_BANDS = 4
/** A notch that its neighbours fill in cannot be reached, and its gain would fall for ever. */
const OVERSHOOT_LIMIT_DB = 12
const BOOST_LIMIT_DB = 40

/** 0 up to `from`, 1 from `to`, and a raised cosine over log frequency between. */
export function riseAt(hz: number, { from, to }: { from: number; to: number }): number {
  return raisedCosine(Math.log(hz / from) / Math.log(to / from))
}

/** One ear of `[ear][band]` levels in the listener model's terms, as levels at which a flat response is 0 dB. */
export function overFlatDb(levelsDb: ArrayLike<number>, earIndex: number): Float64Array {
  return FLAT_DB.map((flatDb, band) => levelsDb[earIndex * FIT_BANDS + band] - flatDb)
}

function gainDbAt(gainsDb: ArrayLike<number>, place: number): number {
  const last = FIT_BANDS - 1
  if (place <= 0) return gainsDb[0] * Math.max(0, 1 + place / FADE_BANDS)
  if (place >= last) return gainsDb[last] * Math.max(0, 1 - (place - last) / FADE_BANDS)
  const below = Math.floor(place)
  return gainsDb[below] + (place - below) * (gainsDb[below + 1] - gainsDb[below])
}

/** Gains at the bands' centres, read at any frequency. */
export function bandGainDbAt(gainsDb: ArrayLike<number>, frequencyHz: number): number {
  return gainDbAt(gainsDb, toErbNumber(frequencyHz) - FIRST_ERB)
}

/** The gammatone bands on one FFT's bins. Levels are relative to a flat response. */
export class BandShaper {
  readonly binsHz: Float64Array
  /** The bands whose centres lie below half the sample rate. The gains of the others follow the last of them. */
  readonly bands: number
  private readonly binPlaces: Float64Array
  private readonly binCells: Int32Array
  private readonly cellPlaces = new Float64Array(CELLS)
  private readonly filters: { first: number; weights: Float64Array }[]

  constructor(
    readonly sampleRateHz: number,
    readonly size: number,
  ) {
    this.binsHz = new Float64Array(size / 2 + 1).map((_, bin) => (bin * sampleRateHz) / size)
    this.binPlaces = this.binsHz.map((hz) => toErbNumber(hz) - FIRST_ERB)
    this.binCells = Int32Array.from(this.binPlaces, (place) => {
      const cell = Math.floor((place + FADE_BANDS) * CELLS_PER_BAND)
      return cell < CELLS ? cell : -1
    })
    const counts = this.pooled(this.binsHz.map(() => 1))
    this.cellPlaces.set(this.pooled(this.binPlaces).map((sum, cell) => sum / Math.max(1, counts[cell])))
    this.bands = CENTRES_HZ.filter((hz) => hz < sampleRateHz / 2).length
    this.filters = Array.from({ length: this.bands }, (_, band) => {
      const first = (band + FADE_BANDS - REACH_BANDS) * CELLS_PER_BAND
      const weights = this.cellPlaces
        .subarray(first, first + 2 * REACH_BANDS * CELLS_PER_BAND)
        .map((place) => gammatonePower(CENTRES_HZ[band], fromErbNumber(FIRST_ERB + place)))
      const flat = weights.reduce((sum, weight, at) => sum + weight * counts[first + at], 0)
      return { first, weights: weights.map((weight) => weight / flat) }
    })
  }

  /** The power of each bin, summed into the cells that `levelsDb` and `solve` take. */
  pooled(power: Float64Array): Float64Array {
    const cells = new Float64Array(CELLS)
    for (let bin = 0; bin < power.length; bin++)
      if (this.binCells[bin] >= 0) cells[this.binCells[bin]] += power[bin]
    return cells
  }

  levelsDb(cells: Float64Array): Float64Array {
    const levelsDb = new Float64Array(FIT_BANDS)
    for (let band = 0; band < this.bands; band++) {
      const { first, weights } = this.filters[band]
      let power = 1e-20
      for (let at = 0; at < weights.length; at++) power += weights[at] * cells[first + at]
      levelsDb[band] = 10 * Math.log10(power)
    }
    return levelsDb
  }

  withGains(cells: Float64Array, gainsDb: Float64Array, shaped = new Float64Array(CELLS)): Float64Array {
    for (let cell = 0; cell < CELLS; cell++)
      shaped[cell] = cells[cell] * Math.exp(2 * NEPERS_PER_DB * gainDbAt(gainsDb, this.cellPlaces[cell]))
    return shaped
  }

  /**
   * The gain at each band's centre that brings `cells` to `goalDb`. Bands overlap, so adding the difference
   * once leaves peaks and notches too shallow: each pass adds what is still missing.
   */
  solve(cells: Float64Array, goalDb: Float64Array, passes: number): Float64Array {
    const plainDb = this.levelsDb(cells).map((db, band) => goalDb[band] - db)
    const gainsDb = plainDb.map((db) => Math.min(db, BOOST_LIMIT_DB))
    const shaped = new Float64Array(CELLS)
    gainsDb.fill(gainsDb[this.bands - 1], this.bands)
    for (let pass = 1; pass < passes; pass++) {
      const foundDb = this.levelsDb(this.withGains(cells, gainsDb, shaped))
      for (let band = 0; band < this.bands; band++)
        gainsDb[band] = Math.min(
          BOOST_LIMIT_DB,
          plainDb[band] + OVERSHOOT_LIMIT_DB,
          Math.max(plainDb[band] - OVERSHOOT_LIMIT_DB, gainsDb[band] + goalDb[band] - foundDb[band]),
        )
      gainsDb.fill(gainsDb[this.bands - 1], this.bands)
    }
    return gainsDb
  }

  /** Pooled power as a level for each bin: the mean over about half a band round it. */
  binLevelsDb(cells: Float64Array): Float64Array {
    const counts = this.pooled(this.binsHz.map(() => 1))
    return this.binPlaces.map((place) => {
      const centre = (place + FADE_BANDS) * CELLS_PER_BAND - 0.5
      let [power, bins] = [0, 0]
      for (let cell = Math.max(0, Math.ceil(centre - 2)); cell < Math.min(CELLS, centre + 2); cell++) {
        power += (2 - Math.abs(cell - centre)) * cells[cell]
        bins += (2 - Math.abs(cell - centre)) * counts[cell]
      }
      return power > 0 ? powerToDb(power / bins) : 0
    })
  }

  /** Gains at the bands' centres as a gain for each bin. */
  curveDb(gainsDb: Float64Array): Float64Array {
    const curveDb = new Float64Array(this.binPlaces.length)
    for (let bin = 0; bin < curveDb.length; bin++) curveDb[bin] = gainDbAt(gainsDb, this.binPlaces[bin])
    return curveDb
  }
}
