import { mean } from '../../dsp/averages'
import { type Direction, lateralDegOf } from '../../hrtf/direction'
import { hemisphereOf } from './directions'

export interface Guessing {
  readonly correctPercent: number
  /** Undefined where no position is in front or behind. */
  readonly confusionsPercent: number | undefined
}

export const GUESSING_LABEL = 'Guessing front or back'

/** Lateral angles closer than this are one cone of confusion. The ear resolves about a degree at best. */
const SAME_CONE_DEG = 1

/** What a listener scores who hears how far left or right a sound is, and picks any of the positions that fit. */
export function guessingAmong(positions: readonly Direction[]): Guessing {
  const coneOf = (target: Direction): Direction[] =>
    positions.filter((other) => Math.abs(lateralDegOf(other) - lateralDegOf(target)) < SAME_CONE_DEG)
  const confusions = positions
    .filter((target) => hemisphereOf(target) !== 0)
    .map((target) =>
      mean(coneOf(target).map((other) => Number(hemisphereOf(other) === -hemisphereOf(target)))),
    )
  return {
    correctPercent: 100 * mean(positions.map((target) => 1 / coneOf(target).length)),
    confusionsPercent: confusions.length > 0 ? 100 * mean(confusions) : undefined,
  }
}
