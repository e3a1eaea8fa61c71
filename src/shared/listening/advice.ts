import { mean, sum } from '../dsp/averages'
import { signedAzimuthDeg } from '../hrtf/direction'
import { formatOdg } from '../quality/readout'
import { strataOf, valuesOf } from './scoring/comparisons'
import { CORRECT, type DirectionTrial } from './scoring/directions'
import type { Advice, SideAdvice } from './scoring/result'
import { LEVEL } from './scoring/statistics'
import { permutationP } from './scoring/permutation'

export type Side = 'left' | 'right'

export interface CueSetting {
  readonly gainDb: number
  /** The quality readout's headline, or null where it was not graded. */
  readonly odg: number | null
  readonly trials: readonly DirectionTrial[]
}

/** A target on the median plane belongs to neither side. */
export function onSide(trials: readonly DirectionTrial[], side: Side): DirectionTrial[] {
  return trials.filter(({ target }) => {
    const azimuthDeg = signedAzimuthDeg(target.azimuthDeg)
    return azimuthDeg !== 180 && (side === 'left' ? azimuthDeg > 0 : azimuthDeg < 0)
  })
}

const nameOf = ({ gainDb }: CueSetting): string => (gainDb === 0 ? 'no cue gain' : `±${gainDb} dB`)
const scoreOf = ({ trials }: CueSetting): number => mean(valuesOf(trials, CORRECT))
const tallyOf = ({ trials }: CueSetting): string => `${sum(valuesOf(trials, CORRECT))} of ${trials.length}`

/**
 * A setting scores as well as the best unless some other beats it in an exact test, with Bonferroni's correction for
 * its rivals. A setting that is truly the best is then ruled out on a side with probability LEVEL / 2 at most.
 */
function adviseSide(all: readonly CueSetting[], side: Side, budgetOdg: number, rounds: number): SideAdvice {
  const settings = all
    .map((setting) => ({ ...setting, trials: onSide(setting.trials, side) }))
    .filter(({ trials }) => trials.length > 0)
    .sort((a, b) => Math.abs(a.gainDb) - Math.abs(b.gainDb))
  const allowed = settings.filter(({ gainDb, odg }) => gainDb === 0 || (odg !== null && odg >= budgetOdg))
  const where = `On the ${side}`
  if (settings.length < 2)
    return { gainDb: null, decided: false, sentence: `${where}, fewer than two cue gains have been heard.` }
  if (allowed.length === 0)
    return {
      gainDb: null,
      decided: true,
      sentence: `${where}, no gain tested is graded inside the quality budget.`,
    }

  const isBeaten = (setting: CueSetting, rivals: readonly CueSetting[]): boolean =>
    rivals.some(
      (rival) =>
        scoreOf(rival) > scoreOf(setting) &&
        (permutationP(strataOf(rival.trials, setting.trials, CORRECT)) ?? 1) *
          (settings.length - 1) *
          rounds <=
          LEVEL,
    )
  const best = settings.reduce((a, b) => (scoreOf(b) > scoreOf(a) ? b : a))
  const asGood = allowed.find((setting) => !isBeaten(setting, settings))
  const chosen = asGood ?? allowed.find((setting) => !isBeaten(setting, allowed)) ?? allowed[0]
  const { gainDb } = chosen
  if (!settings.some((setting) => isBeaten(setting, settings))) {
    const scores = settings.map((setting) => `${tallyOf(setting)} with ${nameOf(setting)}`).join(', ')
    return {
      gainDb,
      decided: false,
      sentence: `${where}, the trials cannot tell the settings apart: ${scores}.`,
    }
  }
  const reason =
    chosen === best
      ? 'It scored best and is inside the quality budget.'
      : asGood
        ? `It is the gentlest setting inside the quality budget that cannot be told from the best, ${nameOf(best)} (${tallyOf(best)}).`
        : `${nameOf(best)} scored higher (${tallyOf(best)}), but ${best.odg === null ? 'has no quality grade' : `its grade of ${formatOdg(best.odg)} is outside the budget`}.`
  return {
    gainDb,
    decided: true,
    sentence: `${where}, use ${nameOf(chosen)} (${tallyOf(chosen)} correct). ${reason}`,
  }
}

/** For each side, the gentlest cue gain that scores as well as the best and is graded at `budgetOdg` or above. */
export function adviseCueGains(settings: readonly CueSetting[], budgetOdg: number, rounds = 1): Advice {
  const left = adviseSide(settings, 'left', budgetOdg, rounds)
  const right = adviseSide(settings, 'right', budgetOdg, rounds)
  const apply =
    left.gainDb !== null && right.gainDb !== null && (left.decided || right.decided)
      ? { leftGainDb: left.gainDb, rightGainDb: right.gainDb }
      : null
  const offerMoreTrials = !left.decided || !right.decided
  return {
    left,
    right,
    apply,
    offerMoreTrials,
    sentences: [
      left.sentence,
      right.sentence,
      ...(offerMoreTrials
        ? [`More trials may settle it.${apply ? ' Until then, that side takes the gentlest setting.' : ''}`]
        : []),
      `The quality budget is a predicted grade of ${formatOdg(budgetOdg)} or above.`,
    ],
  }
}
