import { z } from 'zod'
import { answerSchema, type Run, runSchema } from '../../../shared/listening/run'
import { projectSchema } from '../../../shared/project/project'

/** The journal's first line. A run that adds trials has the id of the run that they join, and a seed of its own. */
const openingSchema = z.object({
  run: runSchema,
  programme: projectSchema.shape.programme,
  quality: projectSchema.shape.quality,
  projectPath: z.string().nullable(),
})

/** Each later line. The project may be saved under another name during a test. */
const entrySchema = z.object({ answer: answerSchema, projectPath: z.string().nullable() })

export type StoredTest = z.output<typeof openingSchema>
export type JournalEntry = z.output<typeof entrySchema>

export function parseJournal([first, ...rest]: unknown[]): StoredTest {
  const opening = openingSchema.parse(first)
  const entries = rest.map((record) => entrySchema.parse(record))
  const { projectPath } = entries.at(-1) ?? opening
  return {
    ...opening,
    projectPath,
    run: runSchema.parse({ ...opening.run, answers: entries.map(({ answer }) => answer) }),
  }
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
