import { z } from 'zod'
import { SNAPSHOT_SLOTS } from '../project/project'

export const setIntentSchemas = {
  storeSnapshot: z.object({ slot: z.enum(SNAPSHOT_SLOTS) }),
  /** Makes the snapshot the stack, as an edit. */
  recallSnapshot: z.object({ slot: z.enum(SNAPSHOT_SLOTS) }),
  hear: z.object({ set: z.enum(['original', 'personal', 'downmix']) }),
} as const

export const setSettingsSchema = z.object({})

export interface SetsView {
  isOpen: boolean
}
