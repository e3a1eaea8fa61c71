import { createHash } from 'node:crypto'
import type { FitHead } from '../../../shared/ipc/fit-page'
import { type CheckScore, planCheck } from '../../../shared/listening/fit-check'
import type { FitResult } from '../../../shared/models/fit/data'
import { fromInteraural } from '../../../shared/models/listener/interaural'
import type { Project } from '../../../shared/project/project'
import { fitStageOf } from '../../../shared/stages/fit'
import type { Stage, StageOf } from '../../../shared/stages/stack/stage-list'
import { withFit } from '../../../shared/stages/stack/with-fit'
import type { FitSound } from './fit-calls'
import type { FitState } from './stored-fit'

/** What Keep would do to a project. */
export interface Outcome {
  accepted: boolean
  before: Stage[]
  after: Stage[]
  changes: string[]
  /** Tells whether a stored check compared these two. */
  hash: string
}

export function headStages(head: FitHead): StageOf<'head-size'>[] {
  return head ? [{ type: 'head-size', enabled: true, ...head }] : []
}

export function outcomeOf(
  { source, stack }: Project,
  { trials, head }: FitState,
  result: FitResult,
): Outcome {
  const { stack: after, changes } = withFit(stack, fitStageOf(trials, result), headStages(head)[0] ?? null)
  const hash = createHash('sha256')
    .update(JSON.stringify([source, stack, after]))
    .digest('hex')
  return { accepted: result.accepted, before: stack, after, changes, hash }
}

/** The stack that Keep leaves, with the blind check's scores in its new fit stage. */
export function keptStack({ before, after }: Outcome, score: CheckScore | null): Stage[] {
  if (!score) return after
  const blindCheck = { before: score.before, after: score.after, verdict: score.verdict }
  return after.map((stage) =>
    stage.type === 'fit' && stage.enabled && !before.includes(stage) ? { ...stage, blindCheck } : stage,
  )
}

/** The sounds still to be answered, the present one first. */
export function checkSounds({ before, after }: Outcome, check: NonNullable<FitState['check']>): FitSound[] {
  return planCheck(check.seed)
    .slice(check.answersDeg.length, check.wanted)
    .map((trial) => ({
      stack: trial.after ? after : before,
      directions: [fromInteraural({ lateralDeg: 0, polarDeg: trial.polarDeg })],
      noiseSeed: trial.noiseSeed,
    }))
}
