import { z } from 'zod'

const id = z.string().max(64)
const name = z.string().max(120)
const ids = z.array(id).min(1).max(1000)

/** Each id is that of a run in `project.listening`. Several runs are pooled. */
export const resultIntentSchemas = {
  exportTrials: z.object({ ids }),
  exportReport: z.object({
    ids,
    budgetOdg: z.number().min(-4).max(0.2),
    /** Two conditions that the user has chosen to compare, by name. */
    pair: z.tuple([name, name]).optional(),
  }),
  /** Asks first, because runs are outside undo. */
  deleteRun: z.object({ id }),
} as const
