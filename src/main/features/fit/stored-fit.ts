import { z } from 'zod'
import { fitHeadSchema } from '../../../shared/ipc/fit-page'
import { fitTrialSchema, MAX_FIT_TRIALS } from '../../../shared/models/fit/data'
import type { Journal, JournalFormat } from '../../session/journal'

const checkSchema = z.object({
  seed: z.int(),
  /** A hash of what was compared. The answers count for nothing else. */
  of: z.string(),
  answersDeg: z.array(z.number()),
  wanted: z.int(),
})

/** The journal's first line. The answers describe the listener, so they belong to no project until they are kept. */
const stateSchema = z.object({
  seed: z.int(),
  trials: z.array(fitTrialSchema).max(MAX_FIT_TRIALS),
  /** How many of `trials` came from the stack's fit stage. */
  inherited: z.int(),
  wanted: z.int().min(0).max(MAX_FIT_TRIALS),
  head: fitHeadSchema,
  check: checkSchema.nullable(),
})

const entrySchema = z.union([
  z.object({ trial: fitTrialSchema }),
  z.object({ checkAnswerDeg: z.number() }),
  z.object({ change: stateSchema.pick({ wanted: true, head: true, check: true }).partial() }),
])

export type FitState = z.output<typeof stateSchema>
export type FitEntry = z.output<typeof entrySchema>

function withEntry(state: FitState, entry: FitEntry): FitState {
  const { trials, check } = state
  if ('trial' in entry) return { ...state, trials: [...trials, entry.trial] }
  if ('change' in entry) return { ...state, ...entry.change }
  return { ...state, check: check && { ...check, answersDeg: [...check.answersDeg, entry.checkAnswerDeg] } }
}

export type FitJournal = Journal<FitState, FitEntry>

export const FIT_JOURNAL: JournalFormat<FitState, FitEntry> = {
  state: stateSchema,
  entry: entrySchema,
  apply: withEntry,
  damaged: 'An unfinished fit is damaged, so start a new one.',
}
