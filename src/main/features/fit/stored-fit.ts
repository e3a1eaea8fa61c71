import { z } from 'zod'
import { fitHeadSchema } from '../../../shared/ipc/fit-page'
import { fitTrialSchema, MAX_FIT_TRIALS } from '../../../shared/models/fit/data'
import { Refusal } from '../../../shared/refusal'
import { Journal } from '../../session/journal'
import { setAside } from '../../files/set-aside'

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

/** An unfinished fit. `state` never runs ahead of the disk. Wait for each call before the next. */
export class StoredFit {
  private constructor(
    private readonly journal: Journal,
    public state: FitState,
  ) {}

  static async begin(path: string, state: FitState): Promise<StoredFit> {
    const journal = new Journal(path)
    await journal.begin(state)
    return new StoredFit(journal, state)
  }

  static async find(path: string): Promise<StoredFit | null> {
    const journal = new Journal(path)
    try {
      const records = await journal.read()
      if (!records) return null
      const entries = records.slice(1).map((record) => entrySchema.parse(record))
      return new StoredFit(journal, entries.reduce(withEntry, stateSchema.parse(records[0])))
    } catch {
      const keptAs = setAside(path)
      throw new Refusal(
        `An unfinished fit is damaged, so start a new one. Its answers are kept in ${keptAs}.`,
      )
    }
  }

  async add(entry: FitEntry): Promise<void> {
    await this.journal.append(entry)
    this.state = withEntry(this.state, entry)
  }

  remove(): Promise<void> {
    return this.journal.remove()
  }
}
