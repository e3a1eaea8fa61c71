import { seededRandom } from '../../dsp/random'
import { FIT_POLARS_DEG, type Probe } from './data'
import { type AnswerModel, joined, type Observation } from './likelihood'
import type { Hypothesis } from './perception'
import { likelihoodOf, reachOf } from './pointing'
import { PosteriorWalk } from './posterior'
import type { ProbeMaker } from './probes'

/** Chosen probes are those that people disagree on, which tell listening from guessing less well. */
const UNCHOSEN_TRIALS = 60
const PANEL = 12
const CANDIDATES = 20
const STEPS_PER_TRIAL = 3
/** The walk weighs only the latest answers, which bounds the wait in a long session. */
const REMEMBERED = 200
const REACHES = Array.from({ length: 18 }, (_, step) => reachOf(20 * step - 80))

/** Picks the probe on whose answer a panel of plausible listeners disagrees most (mutual information). */
export class ProbeChoice {
  private readonly walk: PosteriorWalk
  private readonly panel: Hypothesis[]
  private seen = 0

  constructor(
    private readonly probes: ProbeMaker,
    private readonly model: AnswerModel,
    private readonly seed: number,
  ) {
    const random = seededRandom(seed - 1)
    this.panel = Array.from({ length: PANEL }, () => model.listenerAt(model.drawWeights(random)))
    this.walk = new PosteriorWalk(model, random)
    this.walk.weights.set(model.drawWeights(random))
  }

  next(observations: readonly Observation[]): Probe {
    const random = seededRandom(this.seed + observations.length)
    // A resumed session walks only far enough to renew the panel.
    this.seen = Math.max(this.seen, observations.length - 2 * PANEL)
    for (; this.seen < observations.length; this.seen++) {
      const known = observations.slice(Math.max(0, this.seen + 1 - REMEMBERED), this.seen + 1)
      for (let step = 0; step < STEPS_PER_TRIAL; step++) this.walk.step(known)
      if (this.seen % 2 === 1) this.panel[(this.seen >> 1) % PANEL] = this.model.listenerAt(this.walk.weights)
    }
    if (observations.length < UNCHOSEN_TRIALS) return this.probes.draw(random)
    const candidates = Array.from({ length: CANDIDATES }, () =>
      this.probes.at(
        this.panel[Math.floor(random() * PANEL)].coneDb,
        Math.floor(random() * FIT_POLARS_DEG.length),
      ),
    )
    const soundsDb = joined(candidates.map((probe) => this.model.heardDb(probe)))
    const beliefs = this.panel.map((listener) => this.model.beliefsOf(listener, soundsDb))
    const informations = candidates.map((_, at) => informationOf(beliefs.map((each) => each[at])))
    return candidates[informations.indexOf(Math.max(...informations))]
  }
}

function informationOf(beliefs: readonly Float64Array[]): number {
  let information = 0
  for (const reach of REACHES) {
    let mean = 0
    for (const belief of beliefs) {
      const likelihood = likelihoodOf(belief, reach)
      mean += likelihood / beliefs.length
      information += (likelihood * Math.log(likelihood)) / beliefs.length
    }
    information -= mean * Math.log(mean)
  }
  return information
}
