import { levelsAtAngles, type PlaneLevels } from './dtf'
import { ANSWER_ANGLES_DEG, answerIndexOf, ANSWERS, ModelListener } from './listener'

/** A sound in the median plane, as band levels `[ear][band]`, and the polar angle that was pointed at. */
export interface PointedTrial {
  readonly probe: { readonly levelsDb: ArrayLike<number> }
  readonly answerDeg: number
}

/** Softer than the usual listener's, because no measured set is quite anyone's own. */
const SELECTIVITY_PER_DB = 4
/** Answers taken to be slips, so that one of them cannot rule a set out. */
const LAPSE_SHARE = 0.05
/** Every set is read at the same angles, so that none wins by how far down its rig reached. */
const SHARED_ANGLES_DEG = ANSWER_ANGLES_DEG.filter((polarDeg) => polarDeg >= -45 && polarDeg <= 225)

/**
 * Natural log of how much likelier the answers are from the owner of this median plane than from a guesser who
 * favours the same places. Against an even guess, never pointing straight down would count as a match.
 * `gapDb` is the owner's `toneGapDb`, which their headphones add to each probe.
 */
export function evidenceFor(
  plane: PlaneLevels,
  gapDb: Float64Array,
  trials: readonly PointedTrial[],
): number {
  const owner = new ModelListener(
    { ...plane, polarDeg: SHARED_ANGLES_DEG, levelsDb: levelsAtAngles(plane, SHARED_ANGLES_DEG) },
    { selectivityPerDb: SELECTIVITY_PER_DB },
  )
  const chances = trials.map(({ probe }) =>
    owner.probabilities(Float64Array.from(probe.levelsDb, (db, at) => db + gapDb[at])),
  )
  const withLapses = (chance: number): number => (1 - LAPSE_SHARE) * chance + LAPSE_SHARE / ANSWERS
  return trials.reduce((sum, { answerDeg }, trial) => {
    const answer = answerIndexOf(answerDeg)
    const whateverPlays = chances.reduce((total, each) => total + each[answer], 0) / trials.length
    return sum + Math.log(withLapses(chances[trial][answer]) / withLapses(whateverPlays))
  }, 0)
}

/** Whether the sets, each equally likely beforehand, explain the answers better than guessing. The best alone may by luck. */
export function beatsGuessing(evidences: readonly number[]): boolean {
  const best = evidences.reduce((most, each) => Math.max(most, each), -Infinity)
  const mean = evidences.reduce((sum, each) => sum + Math.exp(each - best), 0) / evidences.length
  return best + Math.log(mean) > 0
}
