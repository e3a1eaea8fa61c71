/**
 * Where a listener of the prior perceives sounds round one cone. Some percepts follow rising slopes (Baumgartner,
 * Majdak and Laback, 2014), the others band levels (Barumerli and others, 2023), and both are drawn to favoured places.
 */
import { designLoops } from '../../dsp/design-loops'
import { leftShareAt } from '../listener/listener'
import { CueDistances, DISTANCES } from './cue-distances'
import { FIT_POLARS_DEG } from './data'
import { ROW_WIDTHS } from './pointing'
import { PLACE_NAMES, PLACES, type TraitGradient, type Traits } from './traits'

const ROWS = FIT_POLARS_DEG.length
/** Keeps a sound unlike any ear from making every similarity 0. */
const MOST_EXPONENT = 200

/** One listener of the prior. */
export interface Hypothesis {
  /** `[polar][ear][band]`. */
  readonly coneDb: Float64Array
  readonly traits: Traits
}

/** Each use overwrites the last: call `gradients` straight after `perceive`. */
export class Perception {
  private readonly cues: CueDistances
  private distances: Float64Array = new Float64Array()
  private memory = new Float64Array()
  /** As the distances are laid out: each one's part in its theory's belief, and each ear's 1 − similarity. */
  private parts = new Float64Array()
  private unlikeness = new Float64Array()

  private readonly leftShare: number

  constructor(bands: number, lateralDeg = 0) {
    this.cues = new CueDistances(bands)
    this.leftShare = leftShareAt(lateralDeg)
  }

  /** `[sound][row]`: a density, which sums to 1 over `ROW_WIDTHS`. The sounds go through the listener's headphones. */
  perceive({ coneDb, traits }: Hypothesis, soundsDb: Float64Array): Float64Array {
    const { sensitivityDb, selectivityPerDb, levelNoiseDb, levelShare, attraction } = traits
    const distances = (this.distances = this.cues.between(coneDb, soundsDb, traits.headphonesDb))
    const [{ length }, { leftShare }] = [distances, this]
    if (this.memory.length < 2 * length) this.memory = new Float64Array(4 * length)
    const parts = (this.parts = this.memory.subarray(0, length))
    const unlikeness = (this.unlikeness = this.memory.subarray(length, 2 * length))
    const [perSlope, threshold] = [selectivityPerDb / (this.cues.bands - 1), selectivityPerDb * sensitivityDb]
    const perSquare = 0.5 / levelNoiseDb ** 2
    for (let at = 0; at < length; at += DISTANCES) {
      parts[at] = Math.min(MOST_EXPONENT, perSlope * distances[at] - threshold)
      parts[at + 1] = Math.min(MOST_EXPONENT, perSlope * distances[at + 1] - threshold)
      parts[at + 2] = -Math.min(MOST_EXPONENT, perSquare * distances[at + 2])
    }
    designLoops().exp(parts, 1)

    const beliefs = new Float64Array(length / DISTANCES)
    for (let first = 0; first < beliefs.length; first += ROWS) {
      let slopeTotal = 0
      let levelTotal = 0
      for (let row = 0, at = first * DISTANCES; row < ROWS; row++, at += DISTANCES) {
        const left = 1 / (1 + parts[at])
        const right = 1 / (1 + parts[at + 1])
        unlikeness[at] = 1 - left
        unlikeness[at + 1] = 1 - right
        parts[at] = attraction[row] * leftShare * left
        parts[at + 1] = attraction[row] * (1 - leftShare) * right
        parts[at + 2] *= attraction[row]
        slopeTotal += ROW_WIDTHS[row] * (parts[at] + parts[at + 1])
        levelTotal += ROW_WIDTHS[row] * parts[at + 2]
      }
      const slopeScale = 1 / slopeTotal
      const levelScale = 1 / levelTotal
      for (let row = 0, at = first * DISTANCES; row < ROWS; row++, at += DISTANCES) {
        parts[at] *= slopeScale
        parts[at + 1] *= slopeScale
        parts[at + 2] *= levelScale
        beliefs[first + row] = (1 - levelShare) * (parts[at] + parts[at + 1]) + levelShare * parts[at + 2]
      }
    }
    return beliefs
  }

  /** Takes a gradient by the beliefs. Adds to `by`, and returns those by the listener's levels and the sounds'. */
  gradients(
    traits: Traits,
    byBelief: Float64Array,
    by: TraitGradient,
  ): ReturnType<CueDistances['gradients']> {
    const { sensitivityDb, selectivityPerDb, levelNoiseDb, levelShare } = traits
    const { parts, unlikeness, distances } = this
    const { byDistance } = this.cues
    const [perSlope, perSquare] = [selectivityPerDb / (this.cues.bands - 1), 0.5 / levelNoiseDb ** 2]
    const byAttraction = new Float64Array(ROWS)
    let [byExponents, bySlopeScale, byLevelScale, byShare] = [0, 0, 0, 0]
    for (let first = 0; first < byBelief.length; first += ROWS) {
      let slopeMean = 0
      let levelMean = 0
      for (let row = 0, at = first * DISTANCES; row < ROWS; row++, at += DISTANCES) {
        slopeMean += byBelief[first + row] * (parts[at] + parts[at + 1])
        levelMean += byBelief[first + row] * parts[at + 2]
      }
      byShare += levelMean - slopeMean
      for (let row = 0, at = first * DISTANCES; row < ROWS; row++, at += DISTANCES) {
        const bySlopePart = (1 - levelShare) * (byBelief[first + row] - ROW_WIDTHS[row] * slopeMean)
        const byLogLevelPart =
          levelShare * (byBelief[first + row] - ROW_WIDTHS[row] * levelMean) * parts[at + 2]
        const byLeft = -bySlopePart * parts[at] * unlikeness[at]
        const byRight = -bySlopePart * parts[at + 1] * unlikeness[at + 1]
        byAttraction[row] += bySlopePart * (parts[at] + parts[at + 1]) + byLogLevelPart
        byExponents += byLeft + byRight
        bySlopeScale += byLeft * distances[at] + byRight * distances[at + 1]
        byLevelScale += byLogLevelPart * distances[at + 2]
        byDistance[at] = perSlope * byLeft
        byDistance[at + 1] = perSlope * byRight
        byDistance[at + 2] = -perSquare * byLogLevelPart
      }
    }
    by.sensitivityDb -= selectivityPerDb * byExponents
    by.logSelectivity += perSlope * bySlopeScale - selectivityPerDb * sensitivityDb * byExponents
    by.logLevelNoise += 2 * perSquare * byLevelScale
    by.levelShareLogit += levelShare * (1 - levelShare) * byShare
    for (const name of PLACE_NAMES)
      for (let row = 0; row < ROWS; row++) by[name] += byAttraction[row] * PLACES[name][row]

    const gradients = this.cues.gradients()
    const [{ bySounds }, { headphonesDb }] = [gradients, by]
    for (let at = 0; at < bySounds.length;)
      for (let band = 0; band < headphonesDb.length; band++) headphonesDb[band] += bySounds[at++]
    return gradients
  }
}
