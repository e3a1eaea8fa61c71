/** The blind check that ends a guided fit: the stack as it was against the stack as Keep would leave it. */
import { mean } from '../dsp/averages'
import { fromInteraural, polarDistanceDeg, toInteraural } from '../models/listener/interaural'
import type { BlindCheck } from '../stages/fit'
import { defineProtocol } from './protocol'
import { pointing } from './protocols/pointing'
import { groupBy, LEVEL } from './scoring/statistics'
import { permutationP, type Stratum } from './scoring/permutation'
import { planTrials, trialCount } from './trials'

const CHECK = defineProtocol({
  ...pointing,
  conditions: [{ name: 'Before' }, { name: 'After' }],
  positions: [-30, 0, 30, 60, 120, 150, 180, 210].map((polarDeg) =>
    fromInteraural({ lateralDeg: 0, polarDeg }),
  ),
  repeats: 2,
})

export const CHECK_TRIALS = trialCount(CHECK)

export interface CheckTrial {
  after: boolean
  polarDeg: number
  noiseSeed: number
}

export interface CheckScore extends BlindCheck {
  sentence: string
  /** How many bursts were heard inside the head. They are in no other figure. */
  inside: { before: number; after: number }
}

export function planCheck(seed: number): CheckTrial[] {
  return planTrials(CHECK, seed).map(({ condition, target, noiseSeed }) => ({
    after: condition === 1,
    polarDeg: toInteraural(target).polarDeg,
    noiseSeed,
  }))
}

/** `answersDeg` may end early, and has null for "inside my head". Only like targets are compared, so an unbalanced check stays fair. */
export function scoreCheck(seed: number, answersDeg: readonly (number | null)[]): CheckScore {
  const asked = planCheck(seed).slice(0, answersDeg.length)
  const answered = asked.flatMap((trial, at) => {
    const answerDeg = answersDeg[at]
    return answerDeg === null ? [] : { ...trial, errorDeg: polarDistanceDeg(trial.polarDeg, answerDeg) }
  })
  const errorsOf = (trials: typeof answered, after: boolean): number[] =>
    trials.filter((trial) => trial.after === after).map(({ errorDeg }) => errorDeg)
  const sideOf = (errorsDeg: number[]): BlindCheck['before'] => ({
    trials: errorsDeg.length,
    meanErrorDeg: errorsDeg.length > 0 ? mean(errorsDeg) : null,
    quadrantErrors: errorsDeg.filter((errorDeg) => errorDeg >= 90).length,
  })
  const strata = [...groupBy(answered, ({ polarDeg }) => polarDeg).values()]
    .map((trials): Stratum => [errorsOf(trials, false), errorsOf(trials, true)])
    .filter(([before, after]) => before.length > 0 && after.length > 0)
  const p = permutationP(strata)
  const insideOf = (after: boolean): number =>
    asked.filter((trial, at) => trial.after === after && answersDeg[at] === null).length
  const sides = {
    inside: { before: insideOf(false), after: insideOf(true) },
    before: sideOf(errorsOf(answered, false)),
    after: sideOf(errorsOf(answered, true)),
  }
  if (p === null || p >= LEVEL)
    return {
      ...sides,
      verdict: 'unclear',
      sentence: `These ${answered.length} answers cannot tell the two apart: so short a check shows only a large difference. Judge it on music too.`,
    }
  const chance = p < 0.001 ? 'p < 0.001' : `p = ${p.toFixed(3)}`
  return mean(strata.map(([before, after]) => mean(before) - mean(after))) > 0
    ? {
        ...sides,
        verdict: 'better',
        sentence: `You pointed more accurately with the fit (${chance}). Keep it.`,
      }
    : {
        ...sides,
        verdict: 'worse',
        sentence: `You pointed less accurately with the fit (${chance}). Add trials, or discard it.`,
      }
}
