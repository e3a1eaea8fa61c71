import { createHash } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import type { FitHead, FitOutcomeView } from '../../../shared/ipc/fit-page'
import { type CheckScore, planCheck, scoreCheck } from '../../../shared/listening/fit-check'
import type { FitSummary } from '../../../shared/listening/fit-summary'
import type { FitResult } from '../../../shared/models/fit/data'
import { fromInteraural } from '../../../shared/models/listener/interaural'
import type { Project } from '../../../shared/project/project'
import { type FitStage, fitStageOf } from '../../../shared/stages/fit'
import type { Stage, StageOf } from '../../../shared/stages/stack/stage-list'
import { enhancementsIn, withEnhancementOff, withFit } from '../../../shared/stages/stack/with-fit'
import { countOf, listOf } from '../../../shared/words'
import type { FitSound } from './fit-calls'
import { answeredChecks, type FitState, type StoredCheck } from './stored-fit'

export interface Estimate {
  result: FitResult
  summary: FitSummary
}

/** What Keep would do to a project. */
export interface Outcome {
  estimate: Estimate
  fit: FitStage
  /** These two have the same enhancing stages on, so that they differ by the fit alone. */
  before: Stage[]
  after: Stage[]
  /** The titles of the enhancing stages that are on in the project. */
  enhancements: string[]
  changes: string[]
  /** Tells whether a stored check compared these two. */
  hash: string
}

export function headStages(head: FitHead): StageOf<'head-size'>[] {
  return head ? [{ type: 'head-size', enabled: true, ...head }] : []
}

export function outcomeOf({ source, stack }: Project, state: FitState, estimate: Estimate): Outcome {
  const fit = fitStageOf(state.trials, estimate.result)
  if (fit.headphoneCorrection) fit.headphoneCorrection.enabled = state.corrected
  const enhancements = enhancementsIn(stack)
  const before = state.enhanced ? stack : withEnhancementOff(stack)
  const { stack: after, changes } = withFit(before, fit, headStages(state.head)[0] ?? null)
  if (enhancements.length > 0)
    changes.push(`${state.enhanced ? 'Leaves on' : 'Switches off'} ${listOf(enhancements, 'and')}.`)
  const hash = createHash('sha256')
    .update(JSON.stringify([source, before, after]))
    .digest('hex')
  return { estimate, fit, before, after, enhancements, changes, hash }
}

/** Of the checks that compared these two stacks, the longest speaks for them, and of equals the latest. */
function checksOf({ hash }: Outcome, state: FitState): { own: StoredCheck | null; others: StoredCheck[] } {
  const all = answeredChecks(state)
  const own = all
    .filter((check) => check.of === hash)
    .reduce<StoredCheck | null>((a, b) => (a && a.answersDeg.length > b.answersDeg.length ? a : b), null)
  return { own, others: all.filter((check) => check !== own) }
}

const scores = new WeakMap<StoredCheck, CheckScore>()

/** The permutation test is too slow to repeat for every view. */
function scoreOf(check: StoredCheck): CheckScore {
  const score = scores.get(check) ?? scoreCheck(check.seed, check.answersDeg)
  scores.set(check, score)
  return score
}

/** Scores would tell a check trial's set, so only the result has them. */
export function outcomeView(outcome: Outcome, state: FitState, scored: boolean): FitOutcomeView {
  const { estimate, fit, changes, enhancements, hash } = outcome
  const { own, others } = scored ? checksOf(outcome, state) : { own: null, others: [] }
  return {
    accepted: fit.accepted,
    changes,
    summary: estimate.summary,
    correction: fit.headphoneCorrection ?? null,
    enhancement: { titles: enhancements, enabled: state.enhanced },
    check: own && scoreOf(own),
    otherChecks: others.map((check) => ({ ...scoreOf(check), isOfThis: check.of === hash })),
  }
}

/** The stack that Keep leaves, with the blind check's scores in its new fit stage. */
export function keptStack(outcome: Outcome, state: FitState): Stage[] {
  const { own } = checksOf(outcome, state)
  if (!own) return outcome.after
  const { before, after, verdict } = scoreOf(own)
  return outcome.after.map((stage) =>
    stage === outcome.fit ? { ...stage, blindCheck: { before, after, verdict } } : stage,
  )
}

/** The listener's work that Keep would drop, in sentences. */
export function lossesOf(outcome: Outcome, state: FitState): string[] {
  const { fit } = outcome
  const earlier = outcome.before.find((stage) => stage.type === 'fit')
  const count = earlier?.trials.length ?? 0
  const losses: string[] = []
  if (earlier && !isDeepStrictEqual(earlier.trials, fit.trials.slice(0, count)))
    losses.push(`The fit in the stack is replaced, and its ${countOf(count, 'answer')} dropped.`)
  else if (earlier?.accepted && count > 0 && !fit.accepted)
    losses.push(`The best guess replaces your fit from ${countOf(count, 'answer')}.`)
  if (earlier?.measured) losses.push('Your measured ears in the stack are replaced.')
  if (earlier?.blindCheck) losses.push('The blind check of the fit in the stack is dropped.')
  const { others } = checksOf(outcome, state)
  if (others.length > 0)
    losses.push(
      `The scores of ${countOf(others.length, 'other blind check')} are dropped: a fit holds one check, of the very sound that is kept.`,
    )
  return losses
}

/** The sounds still to be answered, the present one first. */
export function checkSounds({ before, after }: Outcome, check: StoredCheck): FitSound[] {
  return planCheck(check.seed)
    .slice(check.answersDeg.length, check.wanted)
    .map((trial) => ({
      stack: trial.after ? after : before,
      directions: [fromInteraural({ lateralDeg: 0, polarDeg: trial.polarDeg })],
      noiseSeed: trial.noiseSeed,
    }))
}
