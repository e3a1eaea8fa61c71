import { gaussian, seededRandom } from '../../dsp/random'
import { risingSlopesOf } from '../listener/listener'
import { FIT_POLARS_DEG, type Probe } from './data'
import {
  type AnswerModel,
  beliefOf,
  likelihoodOf,
  type Observation,
  reachOf,
  type Template,
} from './likelihood'
import { PosteriorWalk } from './posterior'
import type { ConePrior } from './prior'
import { drawProbe, probeOf } from './probes'

/** Chosen probes are those that people disagree on, which tell listening from guessing only half as well. */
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
  private readonly panel: { weights: Float64Array; template: Template }[]
  private seen = 0

  constructor(
    private readonly median: ConePrior,
    private readonly model: AnswerModel,
    private readonly seed: number,
  ) {
    const random = seededRandom(seed - 1)
    this.panel = Array.from({ length: PANEL }, () => {
      const weights = new Float64Array(model.size).map(() => gaussian(random))
      return { weights, template: model.template(weights) }
    })
    this.walk = new PosteriorWalk(model, random)
    this.walk.weights.set(this.panel[0].weights)
  }

  next(observations: readonly Observation[]): Probe {
    const random = seededRandom(this.seed + observations.length)
    // A resumed session walks only far enough to renew the panel.
    this.seen = Math.max(this.seen, observations.length - 2 * PANEL)
    for (; this.seen < observations.length; this.seen++) {
      const known = observations.slice(Math.max(0, this.seen + 1 - REMEMBERED), this.seen + 1)
      for (let step = 0; step < STEPS_PER_TRIAL; step++) this.walk.step(known)
      if (this.seen % 2 === 0) continue
      const weights = this.walk.weights.slice()
      this.panel[(this.seen >> 1) % PANEL] = { weights, template: this.model.template(weights) }
    }
    if (observations.length < UNCHOSEN_TRIALS) return drawProbe(this.median, random)
    const candidates = Array.from({ length: CANDIDATES }, () => {
      const { weights } = this.panel[Math.floor(random() * PANEL)]
      const probe = probeOf(this.median, weights, Math.floor(random() * FIT_POLARS_DEG.length))
      return { probe, information: this.informationOf(probe) }
    })
    return candidates.reduce((best, each) => (each.information > best.information ? each : best)).probe
  }

  private informationOf(probe: Probe): number {
    const slopes = risingSlopesOf(probe.levelsDb)
    const beliefs = this.panel.map(({ template }) => beliefOf(template, slopes))
    let information = 0
    for (const reach of REACHES) {
      let mean = 0
      for (const belief of beliefs) {
        const likelihood = likelihoodOf(belief, reach)
        mean += likelihood / PANEL
        information += (likelihood * Math.log(likelihood)) / PANEL
      }
      information -= mean * Math.log(mean)
    }
    return information
  }
}
