/** One simulated listener's fits. The session gets their answers and nothing else. */
import { seededRandom } from '../../src/shared/dsp/random'
import type { HrtfView } from '../../src/shared/hrtf/hrtf-set'
import type { Probe } from '../../src/shared/models/fit/data'
import type { FitPrior } from '../../src/shared/models/fit/prior'
import { FitSession } from '../../src/shared/models/fit/session'
import { probePair } from '../../src/shared/models/fit/shaping-probe'
import { profileOf } from '../../src/shared/models/listener/bands'
import { type PlaneLevels, planeLevelsOf, profilesAt } from '../../src/shared/models/listener/dtf'
import { planeOf } from '../../src/shared/models/listener/interaural'
import { type ListenerTraits, ModelListener } from '../../src/shared/models/listener/listener'
import { predict, type Prediction } from '../../src/shared/models/listener/prediction'
import { fitStageOf } from '../../src/shared/stages/fit'
import { applyStack } from '../../src/shared/stages/stack/stack'

export const GUARD_TRIALS = 60
const GUESSERS = 2

export const MANNERS = {
  attentive: (polarDeg: number): number => polarDeg,
  lapses: (polarDeg: number, random: () => number): number => (random() < 0.1 ? 360 * random() : polarDeg),
  /** Points at 0.7 times the elevation, plus 10°. */
  biased: (polarDeg: number): number => (polarDeg <= 90 ? 0.7 * polarDeg + 10 : 170 - 0.7 * (180 - polarDeg)),
}

export interface Study {
  readonly ears: PlaneLevels
  readonly traits?: Partial<ListenerTraits>
  readonly seed: number
  /** The numbers of trials after which each manner's fit is judged, rising. */
  readonly judged: Partial<Record<keyof typeof MANNERS, number[]>>
}

export interface Outcome {
  /** By `own`, `source`, or manner and trials, such as `lapses 120`. */
  readonly scores: Record<string, Prediction>
  /** By manner, or `random`. */
  readonly accepted: Record<string, boolean[]>
}

/** Only the median plane is evaluated, and whatever the stage failed to equalise counts against it. */
function asPlayed(view: HrtfView): PlaneLevels {
  const { indices, polarDeg } = planeOf(view.positions)
  return { lateralDeg: 0, polarDeg, levelsDb: profilesAt(view, indices, null) }
}

export function runStudy(
  study: Study,
  source: HrtfView,
  sourceLevels: PlaneLevels,
  prior?: FitPrior,
): Outcome {
  const { ears, traits, seed, judged } = study
  const listener = new ModelListener(ears, traits)
  const scores: Outcome['scores'] = { own: predict(listener, ears), source: predict(listener, sourceLevels) }
  const accepted: Outcome['accepted'] = {}
  const profiles = new Map<string, Float64Array>()
  const hear = (probe: Probe): Float64Array => {
    const key = probe.levelsDb.join()
    const profile = profiles.get(key) ?? profileOf(probePair(probe, source.sampleRateHz), source.sampleRateHz)
    profiles.set(key, profile)
    return profile
  }
  const random = seededRandom(-seed)
  for (const [manner, counts] of Object.entries(judged)) {
    const point = MANNERS[manner as keyof typeof MANNERS]
    const session = new FitSession({ seed, prior })
    for (const count of counts) {
      while (session.trials.length < count) {
        session.answer(point(listener.answer(hear(session.next()), random), random))
        if (session.trials.length === GUARD_TRIALS)
          accepted[manner] = [session.consistency().verdict === 'consistent']
      }
      const name = `${manner} ${count}`
      const fitted = applyStack(source, [fitStageOf(session.trials, session.result())])
      scores[name] = predict(listener, asPlayed(fitted))
      if (name === 'attentive 120') scores['whole set'] = predict(listener, planeLevelsOf(fitted))
    }
  }
  accepted.random = Array.from({ length: GUESSERS }, (_, guesser) => {
    const session = new FitSession({ seed: 1000 * seed + guesser, prior })
    while (session.trials.length < GUARD_TRIALS) session.answer(360 * random())
    return session.consistency().verdict === 'consistent'
  })
  return { scores, accepted }
}
