import { z } from 'zod'
import { measureChoiceSchema } from '../../../shared/ipc/measure-page'
import type { Journal, JournalFormat } from '../../session/journal'
import { LEVELS_DBFS } from './level'

const levelSchema = z.number().min(LEVELS_DBFS.least).max(LEVELS_DBFS.most)

/** The recordings are in the folder. This holds only what they cannot tell. */
const stateSchema = measureChoiceSchema.extend({
  folder: z.string().min(1),
  /** Fixed by the first take. */
  sampleRateHz: z.number().positive().nullable(),
  /** Oldest first, and each file once. */
  takes: z.array(z.object({ file: z.string(), levelDbfs: levelSchema })),
})

const entrySchema = z.union([
  z.object({ file: z.string(), levelDbfs: levelSchema, sampleRateHz: z.number().positive() }),
  z.object({ forget: z.array(z.string()) }),
])

export type MeasuringState = z.output<typeof stateSchema>
type Entry = z.output<typeof entrySchema>
export type MeasuringJournal = Journal<MeasuringState, Entry>

export const MEASURING_JOURNAL: JournalFormat<MeasuringState, Entry> = {
  state: stateSchema,
  entry: entrySchema,
  apply(state, entry) {
    const gone = 'forget' in entry ? entry.forget : [entry.file]
    const takes = state.takes.filter(({ file }) => !gone.includes(file))
    if ('forget' in entry) return { ...state, takes }
    const { sampleRateHz, ...take } = entry
    return { ...state, sampleRateHz, takes: [...takes, take] }
  },
  damaged: 'The unfinished measurement cannot be resumed, but its folder can be opened in Measure.',
}
