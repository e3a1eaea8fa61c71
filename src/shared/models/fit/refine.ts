/**
 * The mean of the plausible listeners is not the set that they would localize best with. This moves it a little, at the
 * same contrasts, towards the one with which they are expected to point nearest to the source.
 */
import { addScaled, dot } from '../../dsp/vectors'
import { audibleBands } from '../listener/bands'
import { polarDistanceDeg } from '../listener/interaural'
import { ANSWER_ANGLES_DEG } from '../listener/listener'
import { contrastsOf, holdContrasts } from './contrast'
import { coneAt } from './cue-distances'
import { FIT_BANDS, FIT_LATERALS_DEG, FIT_POLARS_DEG, SPECTRUM_LENGTH } from './data'
import { type Hypothesis, Perception } from './perception'
import { reachOf } from './pointing'
import { conePrior, type FitPrior, meanAroundCone } from './prior'
import type { Refine } from './target'
import { noGradient, TRAIT_WEIGHTS, type Traits, traitsOf } from './traits'

const STEPS = 24
const LISTENERS_PER_STEP = 6
const LISTENERS = 48
/** The RMS size of the first step and of the last. */
const STEP_DB = { first: 0.18, last: 0.05 }
const MOMENTUM = 0.5
/** For each decibel moved, this much of a step leads back. It keeps the result near a real ear. */
const PULL_PER_DB = 0.25
/** An answer this far from the source is worth 0.6 of an exact one. */
const NEAR_DEG = 25
/** Beyond this a cone is too narrow for the polar angle to matter much. */
const WIDEST_LATERAL_DEG = 60
/** A prior with next to no cues has nothing to refine. */
const LEAST_CONTRAST_DB = 0.5

/** `[source row][perceived row]`: the worth of the answers that follow from a percept. */
function worthOfPercepts(): Float64Array {
  const worth = new Float64Array(FIT_POLARS_DEG.length ** 2)
  for (const answerDeg of ANSWER_ANGLES_DEG) {
    const reach = reachOf(answerDeg)
    for (const [row, sourceDeg] of FIT_POLARS_DEG.entries())
      addScaled(
        worth.subarray(row * reach.length),
        reach,
        Math.exp(-((polarDistanceDeg(answerDeg, sourceDeg) / NEAR_DEG) ** 2) / 2),
      )
  }
  return worth
}

/** Without habits and headphones. Half of the weight goes to both theories alike, since neither is wholly true of anyone. */
export function judgeOf(traits: Traits): Traits {
  return {
    ...traits,
    levelShare: (traits.levelShare + 0.5) / 2,
    attraction: traits.attraction.map(() => 1),
    headphonesDb: new Float64Array(FIT_BANDS),
  }
}

/** Smooth from row to row, with no mean round the cone, and of unit RMS size. */
function directionOf(gradient: Float64Array): Float64Array {
  let smooth = gradient
  for (let pass = 0; pass < 2; pass++) {
    const rough = smooth
    smooth = new Float64Array(rough.length)
    for (let at = 0; at < rough.length; at++) {
      const below = at < SPECTRUM_LENGTH ? at : at - SPECTRUM_LENGTH
      const above = at + SPECTRUM_LENGTH < rough.length ? at + SPECTRUM_LENGTH : at
      smooth[at] = rough[below] + 2 * rough[at] + rough[above]
    }
  }
  const mean = meanAroundCone(smooth)
  const size = Math.sqrt(dot(smooth, smooth) / smooth.length) || 1
  for (let at = 0; at < smooth.length; at++) smooth[at] = (smooth[at] - mean[at % SPECTRUM_LENGTH]) / size
  return smooth
}

function refined(
  startDb: Float64Array,
  listeners: readonly Hypothesis[],
  perception: Perception,
  worth: Float64Array,
): Float64Array {
  const aroundDb = meanAroundCone(startDb)
  const meanDb = startDb.map((_, at) => aroundDb[at % SPECTRUM_LENGTH])
  const variationDb = startDb.map((db, at) => db - meanDb[at])
  const contrasts = contrastsOf(variationDb)
  if (contrasts.slopeDb < LEAST_CONTRAST_DB) return startDb
  const [coneDb, momentum] = [startDb.slice(), new Float64Array(startDb.length)]
  for (let step = 0, turn = 0; step < STEPS; step++) {
    const gradient = new Float64Array(coneDb.length)
    for (const end = turn + LISTENERS_PER_STEP; turn < end; turn++) {
      const listener = listeners[turn % listeners.length]
      perception.perceive(listener, coneDb)
      addScaled(gradient, perception.gradients(listener.traits, worth, noGradient()).bySounds, 1)
    }
    const direction = directionOf(gradient)
    const stepDb = STEP_DB.first + ((STEP_DB.last - STEP_DB.first) * step) / (STEPS - 1)
    for (let at = 0; at < coneDb.length; at++) {
      momentum[at] = MOMENTUM * momentum[at] + (1 - MOMENTUM) * direction[at]
      variationDb[at] += stepDb * (momentum[at] - PULL_PER_DB * (coneDb[at] - startDb[at]))
    }
    holdContrasts(variationDb, contrasts)
    for (let at = 0; at < coneDb.length; at++) coneDb[at] = meanDb[at] + variationDb[at]
  }
  return coneDb
}

/** Refines any cone for the listeners who are plausible on it. */
export function refinerFor(
  listenersOn: (cone: number) => readonly Hypothesis[],
  highestHz = Infinity,
): Refine {
  const worth = worthOfPercepts()
  return (cone, coneDb) => {
    const lateralDeg = FIT_LATERALS_DEG[cone]
    if (Math.abs(lateralDeg) > WIDEST_LATERAL_DEG) return coneDb
    return refined(coneDb, listenersOn(cone), new Perception(audibleBands(highestHz), lateralDeg), worth)
  }
}

/** Likewise for these draws from a guided fit's posterior. */
export function refiner(prior: FitPrior, draws: readonly Float64Array[], highestHz = Infinity): Refine {
  // Neighbouring draws are alike, so each step takes its listeners from all along the walk.
  const chosen = Array.from(
    { length: LISTENERS },
    (_, at) => draws[Math.floor(((at * 0.618) % 1) * draws.length)],
  )
  const judges = chosen.map((weights) => judgeOf(traitsOf(weights.subarray(-TRAIT_WEIGHTS))))
  return refinerFor((cone) => {
    const onCone = conePrior(prior, cone)
    return chosen.map((weights, at) => ({ coneDb: coneAt(onCone, weights), traits: judges[at] }))
  }, highestHz)
}
