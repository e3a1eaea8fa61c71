import { mean, sum } from '../dsp/averages'
import { signedAzimuthDeg } from '../hrtf/direction'
import { formatOdg } from '../quality/readout'
import { defaultStage, type Stage, type StageOf } from '../stages/stack/stage-list'
import { capitalize } from '../words'
import type { Protocol } from './protocol'
import { strataOf, valuesOf } from './scoring/comparisons'
import { CORRECT, type DirectionTrial } from './scoring/directions'
import type { Advice, SideAdvice } from './scoring/result'
import { binomialTail, LEVEL } from './scoring/statistics'
import { permutationP } from './scoring/permutation'

export type Side = 'left' | 'right'

export interface CueSetting {
  readonly gainDb: number
  /** The quality readout's headline, or null where it was not graded. */
  readonly odg: number | null
  readonly trials: readonly DirectionTrial[]
}

/** A gentler setting is preferred only this near the best score: 2 trials of 12. Failing to differ is not enough. */
const NEAR_THE_BEST = 0.2
/** From this score on, cues have next to nothing to mend. */
const CLEAR_WITHOUT_CUES = 0.95

/** A target on the median plane belongs to neither side. */
export function onSide(trials: readonly DirectionTrial[], side: Side): DirectionTrial[] {
  return trials.filter(({ target }) => {
    const azimuthDeg = signedAzimuthDeg(target.azimuthDeg)
    return azimuthDeg !== 180 && (side === 'left' ? azimuthDeg > 0 : azimuthDeg < 0)
  })
}

const nameOf = ({ gainDb }: CueSetting): string => (gainDb === 0 ? 'no cue gain' : `±${gainDb} dB`)
const hitsOf = ({ trials }: CueSetting): number => sum(valuesOf(trials, CORRECT))
const scoreOf = ({ trials }: CueSetting): number => mean(valuesOf(trials, CORRECT))
const tallyOf = (setting: CueSetting): string => `${hitsOf(setting)} of ${setting.trials.length}`
const bestOf = (settings: readonly CueSetting[]): CueSetting =>
  settings.reduce((a, b) => (scoreOf(b) > scoreOf(a) ? b : a))

/**
 * One setting beats another in an exact test, with Bonferroni's correction for its rivals. A setting that is truly the
 * best is then ruled out on a side with probability LEVEL / 2 at most.
 */
function adviseSide(all: readonly CueSetting[], side: Side, budgetOdg: number, rounds: number): SideAdvice {
  const settings: CueSetting[] = all
    .map((setting) => ({ ...setting, trials: onSide(setting.trials, side) }))
    .filter(({ trials }) => trials.length > 0)
    .sort((a, b) => Math.abs(a.gainDb) - Math.abs(b.gainDb))
  const allowed = settings.filter(({ gainDb, odg }) => gainDb === 0 || (odg !== null && odg >= budgetOdg))
  const say = (gainDb: number | null, decided: boolean, words: string): SideAdvice => ({
    gainDb,
    decided,
    sentence: `On the ${side}, ${words}`,
  })
  if (settings.length < 2) return say(null, false, 'fewer than two cue gains have been heard.')
  if (allowed.length === 0) return say(null, true, 'no gain tested is graded inside the quality budget.')

  const best = bestOf(settings)
  const isBeyondGuessing = binomialTail(hitsOf(best), best.trials.length, 0.5) * rounds <= LEVEL / 2
  if (best.gainDb === 0 && scoreOf(best) >= CLEAR_WITHOUT_CUES && isBeyondGuessing)
    return say(0, true, `no cues are needed: ${tallyOf(best)} correct without them.`)

  const beats = (winner: CueSetting, loser: CueSetting): boolean =>
    scoreOf(winner) > scoreOf(loser) &&
    (permutationP(strataOf(winner.trials, loser.trials, CORRECT)) ?? 1) * (settings.length - 1) * rounds <=
      LEVEL
  const isBeaten = (setting: CueSetting, rivals: readonly CueSetting[]): boolean =>
    rivals.some((rival) => beats(rival, setting))
  const scores = settings.map((setting) => `${tallyOf(setting)} with ${nameOf(setting)}`).join(', ')
  if (!settings.some((setting) => isBeaten(setting, settings)))
    return say(null, false, `the trials cannot tell the settings apart: ${scores}.`)

  const [worstScore, bestAllowed] = [Math.min(...settings.map(scoreOf)), bestOf(allowed)]
  const [gentlest] = settings
  const isGainWanted = isBeaten(gentlest, settings)
  const candidates = allowed.filter(
    (setting) =>
      (isGainWanted || setting === gentlest) &&
      scoreOf(setting) > worstScore &&
      scoreOf(bestAllowed) - scoreOf(setting) < NEAR_THE_BEST + 1e-9 &&
      !isBeaten(setting, allowed),
  )
  const chosen =
    candidates.find((setting) => !isBeaten(setting, settings)) ??
    candidates.find((setting) => settings.some((other) => beats(setting, other)))
  const fault =
    best.odg === null ? 'has no quality grade' : `its grade of ${formatOdg(best.odg)} is outside the budget`
  const barred = `${nameOf(best)} scored higher (${tallyOf(best)}), but ${fault}.`
  if (!chosen && isGainWanted && !allowed.includes(best))
    return say(null, true, `no setting inside the quality budget was shown to help. ${capitalize(barred)}`)
  if (!chosen) return say(null, false, `the trials do not yet show which setting to use: ${scores}.`)
  const reason =
    scoreOf(chosen) === scoreOf(best)
      ? 'It scored best and is inside the quality budget.'
      : allowed.includes(best)
        ? `It is the gentlest setting inside the quality budget that comes near the best, ${nameOf(best)} (${tallyOf(best)}).`
        : capitalize(barred)
  return say(chosen.gainDb, true, `use ${nameOf(chosen)} (${tallyOf(chosen)} correct). ${reason}`)
}

/** For each side, the gentlest cue gain that scores about as well as the best and is graded at `budgetOdg` or above. */
export function adviseCueGains(settings: readonly CueSetting[], budgetOdg: number, rounds = 1): Advice {
  const left = adviseSide(settings, 'left', budgetOdg, rounds)
  const right = adviseSide(settings, 'right', budgetOdg, rounds)
  const apply =
    left.gainDb === null && right.gainDb === null
      ? null
      : { leftGainDb: left.gainDb, rightGainDb: right.gainDb }
  const offerMoreTrials = !left.decided || !right.decided
  const staying = apply && (left.gainDb === null ? 'left' : right.gainDb === null ? 'right' : null)
  return {
    left,
    right,
    apply,
    offerMoreTrials,
    sentences: [
      left.sentence,
      right.sentence,
      ...(offerMoreTrials ? ['More trials may settle it.'] : []),
      ...(staying ? [`Applying this leaves the ${staying} side as it is.`] : []),
      `The quality budget is a predicted grade of ${formatOdg(budgetOdg)} or above.`,
    ],
  }
}

type Cues = StageOf<'cues'>

export interface AdvisedCues {
  /** To take the place of the stack's first Cues stage. */
  readonly stage: Cues
  /** The stack sounds like that already. */
  readonly isInStack: boolean
  /** The sides share their filters, so for the sake of one that stays, the stack's are kept though others were heard. */
  readonly keepsOtherFilters: boolean
}

function filtersOf(stage: Cues): string {
  return JSON.stringify({ ...stage, enabled: true, gainDb: 0, leftGainDb: undefined, rightGainDb: undefined })
}

/** The filters that were heard, at the advised gains. A side without advice sounds as it did. */
export function advisedCues(
  apply: NonNullable<Advice['apply']>,
  { conditions }: Protocol,
  stack: readonly Stage[],
): AdvisedCues {
  const heard =
    conditions
      .flatMap(({ cueGainDb, stages }) => (cueGainDb === undefined ? [] : stages))
      .find((stage) => stage.type === 'cues') ?? defaultStage('cues')
  const present = stack.find((stage) => stage.type === 'cues')
  const [leftNowDb, rightNowDb] = [present?.leftGainDb, present?.rightGainDb].map((gainDb) =>
    present?.enabled ? (gainDb ?? present.gainDb) : 0,
  )
  const [leftGainDb, rightGainDb] = [apply.leftGainDb ?? leftNowDb, apply.rightGainDb ?? rightNowDb]
  const isStayingHeard =
    (apply.leftGainDb === null && leftNowDb !== 0) || (apply.rightGainDb === null && rightNowDb !== 0)
  const isSilent = leftGainDb === 0 && rightGainDb === 0
  const model = present && (isStayingHeard || isSilent) ? present : heard
  const hasFilters = isSilent || (present !== undefined && filtersOf(present) === filtersOf(model))
  return {
    stage: { ...model, enabled: true, gainDb: (leftGainDb + rightGainDb) / 2, leftGainDb, rightGainDb },
    isInStack: hasFilters && leftGainDb === leftNowDb && rightGainDb === rightNowDb,
    keepsOtherFilters: isStayingHeard && filtersOf(model) !== filtersOf(heard),
  }
}
