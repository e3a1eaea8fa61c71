import { z } from 'zod'
import { answerSchema, type Run, runSchema } from '../../../shared/listening/run'
import { projectSchema } from '../../../shared/project/project'
import { loudspeakerSetupSchema, STANDARD_SETUP } from '../../../shared/render/loudspeaker-setup'
import type { Journal, JournalFormat } from '../../session/journal'

/** The journal's first line. A run that adds trials has the id of the run that they join, and a seed of its own. */
const openingSchema = z.object({
  run: runSchema,
  programme: projectSchema.shape.programme,
  /** A version 1 journal has none, and its test was heard through the standard ones. */
  loudspeakers: loudspeakerSetupSchema.default(STANDARD_SETUP),
  quality: projectSchema.shape.quality,
  projectPath: z.string().nullable(),
  /** For each answer that was taken back, how many came before it. The order of the remaining trials follows from these. */
  takenBackAt: z.array(z.int().nonnegative()).optional(),
})

/** Each later line. The project may be saved under another name during a test. */
const entrySchema = z.object({ answer: answerSchema, projectPath: z.string().nullable() })

export type StoredTest = z.output<typeof openingSchema>
type TestEntry = z.output<typeof entrySchema>
export type TestJournal = Journal<StoredTest, TestEntry>

export const TEST_JOURNAL: JournalFormat<StoredTest, TestEntry> = {
  state: openingSchema,
  entry: entrySchema,
  apply: ({ run, ...test }, { answer, projectPath }) => ({
    ...test,
    projectPath,
    run: { ...run, answers: [...run.answers, answer] },
  }),
  isAnswer: () => true,
  afterTakeBack: (test) => ({ ...test, takenBackAt: [...(test.takenBackAt ?? []), test.run.answers.length] }),
  damaged: 'An unfinished listening test is damaged and cannot go on.',
}

/** Adding the same run twice changes nothing, as happens if the studio is killed before it removes the journal. */
export function withRun(runs: readonly Run[], run: Run): Run[] {
  if (!runs.some(({ id }) => id === run.id)) return [...runs, run]
  return runs.map((earlier) =>
    earlier.id !== run.id || [earlier.seed, ...earlier.laterSeeds].includes(run.seed)
      ? earlier
      : {
          ...earlier,
          gradesOdg: run.gradesOdg,
          laterSeeds: [...earlier.laterSeeds, run.seed],
          answers: [...earlier.answers, ...run.answers],
        },
  )
}
