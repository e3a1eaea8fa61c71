/** Reshapes a source's spectra, direction by direction, until their band levels are a target's. */
import { spectrumOf } from '../../../dsp/fft'
import type { Direction } from '../../../hrtf/direction'
import { EARS, type HrirPair, type HrtfView, mapEars } from '../../../hrtf/hrtf-set'
import { decodeTarget, type FitTarget, isBright } from '../data'
import { bandGainDbAt, overFlatDb } from './bands'
import { type EarBands, type Excess, excessInDecibels, excessInPower, sharedInBass, sideness } from './excess'
import { PairFilter } from './filter'
import { goalAt } from './goal'
import { type Average, type SourceSurvey, surveySource } from './survey'

/** It solves every surveyed direction, and a draft keeps its survey. */
const lastExcess = new WeakMap<SourceSurvey, { target: FitTarget; excess: Excess }>()

const PASSES = 8

export class TargetShaper {
  readonly average: Average
  readonly taps: number
  readonly addedDelayFrames: number
  private readonly sphereDb: Float64Array
  private readonly survey: SourceSurvey
  private readonly filter: PairFilter
  private readonly excess: Excess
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
    this.average = isBright(target) ? 'decibels' : 'power'
    this.survey = surveySource(surveyed, input.taps, this.average)
    this.filter = new PairFilter(input.taps, input.sampleRateHz, this.survey.shaper.binsHz)
    this.taps = this.filter.taps
    this.addedDelayFrames = this.filter.leadFrames

    const last = lastExcess.get(this.survey)
    this.excess = last?.target === target ? last.excess : this.excessOver(surveyed)
    lastExcess.set(this.survey, { target, excess: this.excess })

    const { shaper, equaliserDb } = this.survey
    const correctionAt = (bin: number): number =>
      correctionDb ? bandGainDbAt(correctionDb, shaper.binsHz[bin]) : 0
    this.commonDb = mapEars((ear) =>
      equaliserDb[ear].map((db, bin) => db - (this.excess.rippleDb?.[ear][bin] ?? 0) + correctionAt(bin)),
    )
  }

  private excessOver({ positions }: HrtfView): Excess {
    const { shaper, sample } = this.survey
    const shaped = sample.map(({ index, weight, cells }) => {
      const direction = positions[index]
      return { weight, direction, cells, gainsDb: this.gainsDb(cells, direction) }
    })
    return this.average === 'power' ? excessInPower(shaper, shaped) : excessInDecibels(shaped)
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
      const [all, sides] = [this.excess.allDb[ear], this.excess.sidesDb[ear]]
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
