/** Reshapes a source's spectra, direction by direction, until their band levels are a target's. */
import { dbToGain, powerToDb } from '../../dsp/decibels'
import { spectrumOf } from '../../dsp/fft'
import { type Direction, lateralDegOf } from '../../hrtf/direction'
import { type Ear, EARS, type HrirPair, type HrtfView, mapEars } from '../../hrtf/hrtf-set'
import { BAND_CENTRES_HZ } from '../listener/bands'
import { decodeTarget, FIT_BANDS, type FitTarget, isBright } from './data'
import { bandGainDbAt, overFlatDb, riseAt } from './shaping-bands'
import { PairFilter } from './shaping-filter'
import { goalAt } from './shaping-goal'
import { OWN_LEVEL_HZ, type SourceSurvey, surveySource } from './shaping-survey'

type EarBands = Record<Ear, Float64Array>

/** What the gains would add to the diffuse field, and so must give up: the part for all, and for the sides. */
type Excess = Record<Ear, { all: Float64Array; sides: Float64Array }>

/** It solves every surveyed direction, and a draft keeps its survey. */
const lastExcess = new WeakMap<SourceSurvey, { target: FitTarget; excessDb: Excess }>()

const PASSES = 8
const OWN_SHARES = BAND_CENTRES_HZ.map((hz) => riseAt(hz, OWN_LEVEL_HZ))
/** Beyond about this lateral angle a direction takes its full part in the last equalisation. */
const SIDE_DEG = 25
/** With less of a set at the sides than this, the median plane takes a part too. */
const LEAST_SIDE_SHARE = 0.5
/** The median plane takes whatever the sides would have to take beyond this. */
const MOST_AT_SIDES_DB = 3

function sideness(direction: Direction): number {
  return 1 - Math.exp(-((lateralDegOf(direction) / SIDE_DEG) ** 2))
}

/** Moves the ears' values towards their mean in the low bands, where level differences stay the source's. */
function sharedInBass(gainsDb: EarBands): EarBands {
  return mapEars((ear) =>
    gainsDb[ear].map((db, band) => {
      const bothDb = (gainsDb.left[band] + gainsDb.right[band]) / 2
      return bothDb + OWN_SHARES[band] * (db - bothDb)
    }),
  )
}

export class TargetShaper {
  readonly taps: number
  readonly addedDelayFrames: number
  private readonly sphereDb: Float64Array
  private readonly survey: SourceSurvey
  private readonly filter: PairFilter
  private readonly excessDb: Excess
  /** For each bin. */
  private readonly commonDb: EarBands

  constructor(
    target: FitTarget,
    private readonly input: HrtfView,
    surveyed: HrtfView,
    /** A gain for each band, which all directions get once the diffuse field is flat. */
    correctionDb?: readonly number[],
  ) {
    this.sphereDb = decodeTarget(target)
    this.survey = surveySource(surveyed, input.taps, isBright(target) ? 'decibels' : 'power')
    this.filter = new PairFilter(input.taps, input.sampleRateHz, this.survey.shaper.binsHz)
    this.taps = this.filter.taps
    this.addedDelayFrames = this.filter.leadFrames

    const { shaper, equaliserDb } = this.survey
    this.commonDb = mapEars((ear) =>
      equaliserDb[ear].map(
        (db, bin) => db + (correctionDb ? bandGainDbAt(correctionDb, shaper.binsHz[bin]) : 0),
      ),
    )

    const last = lastExcess.get(this.survey)
    if (last?.target === target) this.excessDb = last.excessDb
    else this.excessDb = isBright(target) ? this.excessInDecibels(surveyed) : this.excessInPower(surveyed)
    lastExcess.set(this.survey, { target, excessDb: this.excessDb })
  }

  /** The answers were given in the median plane, so it keeps its goal and the sides make the mean power flat. */
  private excessInPower(surveyed: HrtfView): Excess {
    const { shaper, sample } = this.survey
    const shaped = sample.map(({ index, weight, cells }) => {
      const gainsDb = this.gainsDb(cells, surveyed.positions[index])
      const levelsDb = mapEars((ear) => shaper.levelsDb(shaper.withGains(cells[ear], gainsDb[ear])))
      return { weight, side: sideness(surveyed.positions[index]), levelsDb }
    })
    const meanDb = (ear: Ear, sidesDb: Float64Array): Float64Array =>
      sidesDb.map((sideDb, band) => {
        const heard = Math.min(band, shaper.bands - 1)
        return powerToDb(
          shaped.reduce(
            (sum, { weight, side, levelsDb }) =>
              sum + weight * dbToGain(2 * (levelsDb[ear][heard] - side * sideDb)),
            0,
          ),
        )
      })
    const sides = sharedInBass(
      mapEars((ear) => {
        let sidesDb: Float64Array = new Float64Array(FIT_BANDS)
        for (let pass = 0; pass < PASSES; pass++)
          sidesDb = meanDb(ear, sidesDb).map((db, band) =>
            Math.max(-MOST_AT_SIDES_DB, Math.min(MOST_AT_SIDES_DB, sidesDb[band] + db)),
          )
        return sidesDb
      }),
    )
    const all = sharedInBass(mapEars((ear) => meanDb(ear, sides[ear])))
    return mapEars((ear) => ({ all: all[ear], sides: sides[ear] }))
  }

  /** The same for the mean in decibels. */
  private excessInDecibels(surveyed: HrtfView): Excess {
    const meanDb = mapEars(() => new Float64Array(FIT_BANDS))
    let sideShare = 0
    for (const { index, weight, cells } of this.survey.sample) {
      const gainsDb = this.gainsDb(cells, surveyed.positions[index])
      for (const ear of EARS) gainsDb[ear].forEach((db, band) => (meanDb[ear][band] += weight * db))
      sideShare += weight * sideness(surveyed.positions[index])
    }
    const offsetDb = [...meanDb.left, ...meanDb.right].reduce((sum, db) => sum + db, 0) / (2 * FIT_BANDS)
    return mapEars((ear) => {
      const sides = meanDb[ear].map((db) => (db - offsetDb) / Math.max(sideShare, LEAST_SIDE_SHARE))
      return { sides, all: meanDb[ear].map((db, band) => db - sideShare * sides[band]) }
    })
  }

  /** The target's band levels, relative to a flat response. */
  goalDb(direction: Direction): EarBands {
    const levelsDb = goalAt(this.sphereDb, direction)
    return mapEars((ear) => overFlatDb(levelsDb, EARS.indexOf(ear)))
  }

  pair(index: number): HrirPair {
    const { shaper } = this.survey
    const [source, direction] = [this.input.pair(index), this.input.positions[index]]
    const spectra = mapEars((ear) => spectrumOf(source[ear], shaper.size))
    const cells = mapEars((ear) => this.survey.cellsOf(spectra[ear], ear))
    const [gainsDb, side] = [this.gainsDb(cells, direction), sideness(direction)]
    const curvesDb = mapEars((ear) => {
      const { all, sides } = this.excessDb[ear]
      const curveDb = shaper.curveDb(gainsDb[ear].map((db, band) => db - all[band] - side * sides[band]))
      for (let bin = 0; bin < curveDb.length; bin++) curveDb[bin] += this.commonDb[ear][bin]
      return curveDb
    })
    return this.filter.apply(spectra, curvesDb)
  }

  private gainsDb(cells: EarBands, direction: Direction): EarBands {
    const goalDb = this.goalDb(direction)
    return sharedInBass(mapEars((ear) => this.survey.shaper.solve(cells[ear], goalDb[ear], PASSES)))
  }
}
