import { z } from 'zod'
import { fitHeadSchema } from '../../../shared/ipc/fit-page'
import { fitTrialSchema, highestHzSchema, MAX_FIT_TRIALS, probeSchema } from '../../../shared/models/fit/data'
import type { Journal, JournalFormat } from '../../session/journal'

/** Null is "inside my head". */
const checkAnswerSchema = z.number().nullable()

const checkSchema = z.object({
  seed: z.int(),
  /** A hash of what was compared. The answers count for nothing else. */
  of: z.string(),
  answersDeg: z.array(checkAnswerSchema),
  wanted: z.int(),
})

/** Without defaults, which would reset whatever a change leaves out. */
const changeable = z.object({
  wanted: z.int().min(0).max(MAX_FIT_TRIALS),
  head: fitHeadSchema,
  check: checkSchema.nullable(),
  highestHz: highestHzSchema.nullable(),
  practised: z.boolean(),
  /** Whether the stack's enhancing stages stay on. */
  enhanced: z.boolean(),
  /** Whether the estimated headphone correction is used. */
  corrected: z.boolean(),
})

/** The journal's first line. The answers describe the listener, so they belong to no project until they are kept. */
const stateSchema = changeable.extend({
  seed: z.int(),
  trials: z.array(fitTrialSchema).max(MAX_FIT_TRIALS),
  /** How many of `trials` came from the stack's fit stage. */
  inherited: z.int(),
  /** How many probes were heard inside the head. They are no trials. */
  skipped: z.int().min(0).default(0),
  /** The checks with answers that came before `check`. */
  earlierChecks: z.array(checkSchema).default([]),
  highestHz: changeable.shape.highestHz.default(null),
  practised: changeable.shape.practised.default(false),
  enhanced: changeable.shape.enhanced.default(false),
  corrected: changeable.shape.corrected.default(true),
})

const entrySchema = z.union([
  z.object({ trial: fitTrialSchema }),
  z.object({ insideHead: probeSchema }),
  z.object({ checkAnswerDeg: checkAnswerSchema }),
  z.object({ change: changeable.partial() }),
])

export type StoredCheck = z.output<typeof checkSchema>
export type FitState = z.output<typeof stateSchema>
export type FitEntry = z.output<typeof entrySchema>

export function newFitState(start: Omit<z.input<typeof stateSchema>, 'head' | 'check'>): FitState {
  return stateSchema.parse({ ...start, head: null, check: null })
}

/** Oldest first. */
export function answeredChecks({ earlierChecks, check }: FitState): StoredCheck[] {
  return check?.answersDeg.length ? [...earlierChecks, check] : earlierChecks
}

/** Whether only the choice to keep or discard is left. */
export function isAnswered({ trials, wanted, check }: FitState): boolean {
  return trials.length >= wanted && (!check || check.answersDeg.length >= check.wanted)
}

function withEntry(state: FitState, entry: FitEntry): FitState {
  const { trials, check } = state
  if ('trial' in entry) return { ...state, trials: [...trials, entry.trial] }
  if ('insideHead' in entry) return { ...state, skipped: state.skipped + 1 }
  if ('checkAnswerDeg' in entry)
    return { ...state, check: check && { ...check, answersDeg: [...check.answersDeg, entry.checkAnswerDeg] } }
  const next = { ...state, ...entry.change }
  return next.check?.seed === check?.seed ? next : { ...next, earlierChecks: answeredChecks(state) }
}

export type FitJournal = Journal<FitState, FitEntry>

export const FIT_JOURNAL: JournalFormat<FitState, FitEntry> = {
  state: stateSchema,
  entry: entrySchema,
  apply: withEntry,
  isAnswer: (entry) => !('change' in entry),
  damaged: 'An unfinished fit is damaged, so start a new one.',
}
