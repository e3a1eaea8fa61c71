import { mean } from '../../dsp/averages'
import { type Direction, RADIANS_PER_DEGREE, angleBetweenDeg, toVector } from '../../hrtf/direction'
import { type Heard, type Measure, positionKey } from './comparisons'
import type { Estimate } from './result'
import { DEGREES, PERCENT } from './words'
import { groupBy, meanEstimate, percentEstimate } from './statistics'

export interface DirectionTrial extends Heard {
  readonly answer: Direction
}

/** Positive ahead, to the left and above. */
export interface TriplePole {
  readonly frontBackDeg: number
  readonly leftRightDeg: number
  readonly upDownDeg: number
}

/** The angles that Rio, Vandernoot and Warusfel (2003) score. One that is zero but for rounding is exactly zero. */
export function triplePole(direction: Direction): TriplePole {
  const [frontBackDeg, leftRightDeg] = toVector(direction).map((sine) =>
    Math.abs(sine) < 1e-9 ? 0 : Math.asin(sine) / RADIANS_PER_DEGREE,
  )
  return { frontBackDeg, leftRightDeg, upDownDeg: direction.elevationDeg }
}

/** 1 in front, −1 behind, and 0 on the plane between. */
export function hemisphereOf(direction: Direction): number {
  return Math.sign(triplePole(direction).frontBackDeg)
}

/** A target between front and back is left out. An answer there is no confusion. */
export const CONFUSIONS: Measure<DirectionTrial> = {
  name: 'front/back confusions',
  unit: PERCENT,
  scale: 100,
  span: 100,
  better: 'lower',
  of: ({ target, answer }) =>
    hemisphereOf(target) === 0 ? null : Number(hemisphereOf(answer) === -hemisphereOf(target)),
}

export const CORRECT: Measure<DirectionTrial> = {
  name: 'correct answers',
  unit: PERCENT,
  scale: 100,
  span: 100,
  better: 'higher',
  of: ({ target, answer }) => Number(positionKey(target) === positionKey(answer)),
}

export const ANGULAR_ERROR: Measure<DirectionTrial> = {
  name: 'mean error',
  unit: DEGREES,
  span: 180,
  better: 'lower',
  of: ({ target, answer }) => angleBetweenDeg(target, answer),
}

export function percentOf(trials: readonly DirectionTrial[], measure: Measure<DirectionTrial>): Estimate {
  return percentEstimate(trials.map(measure.of).flatMap((value) => (value === null ? [] : [value === 1])))
}

export function errorOf(trials: readonly DirectionTrial[]): Estimate {
  return meanEstimate(
    trials.map(({ target, answer }) => angleBetweenDeg(target, answer)),
    [0, 180],
  )
}

/**
 * The mean angle from a listener's answers at one position to their centroid, averaged over the repeated
 * positions. Answers that cancel have no centroid, and count as 90°.
 */
export function dispersionOf(trials: readonly DirectionTrial[]): Estimate {
  const repeated = [
    ...groupBy(trials, ({ listener, target }) => `${positionKey(target)} ${listener}`).values(),
  ]
  const spreads = repeated
    .filter((group) => group.length > 1)
    .map((group) => {
      const vectors = group.map(({ answer }) => toVector(answer))
      const [x, y, z] = [0, 1, 2].map((axis) => mean(vectors.map((vector) => vector[axis])))
      if (Math.hypot(x, y, z) < 1e-9) return 90
      const angles = vectors.map(([a, b, c]) =>
        Math.atan2(Math.hypot(b * z - c * y, c * x - a * z, a * y - b * x), a * x + b * y + c * z),
      )
      return mean(angles) / RADIANS_PER_DEGREE
    })
  return meanEstimate(spreads, [0, 180])
}
