import { z } from 'zod'
import { headphoneEqSchema } from '../dsp/headphone-eq'

const name = z.string()

export const headphoneIntentSchemas = {
  /** Asks for an EQ file, adds it to the machine's, and switches it on. */
  loadHeadphoneEq: z.undefined(),
  /** Adds a flat EQ, or a copy of another, and switches it on. */
  newHeadphoneEq: z.object({ copyOf: name }).optional(),
  chooseHeadphoneEq: z.object({ name, enabled: z.boolean() }),
  renameHeadphoneEq: z.object({ name, to: name }),
  /** Edits in a row with the same `gesture` are undone together. */
  editHeadphoneEq: z.object({
    name,
    channels: headphoneEqSchema.shape.channels,
    gesture: z.string().max(100).optional(),
  }),
  /** Without a name, the one that is chosen. */
  removeHeadphoneEq: z.object({ name }).optional(),
  stepHeadphoneHistory: z.object({ way: z.enum(['undo', 'redo']) }),
} as const
