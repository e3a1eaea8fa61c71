import { z } from 'zod'
import { SNAPSHOT_SLOTS } from '../project/project'

export const LONGEST_SEARCH = 200

const id = z.string().max(64)

const setFilterSchema = z.object({
  /** Every word must be in a set's name or its folder's. */
  search: z.string().max(LONGEST_SEARCH),
  favouritesOnly: z.boolean(),
  /** `match` is the fit's ranking, and holds only while there is one. */
  order: z.enum(['name', 'match']),
})

export type SetFilter = z.output<typeof setFilterSchema>

export const setIntentSchemas = {
  toggleSetBrowser: z.undefined(),
  /** Asks for a folder, lists the sets in it and in its subfolders, and shows the browser. */
  addSetFolder: z.undefined(),
  removeSetFolder: z.object({ id }),
  /** Reads the folders again. With `retry`, files that were marked as bad get another try. */
  listSets: z.object({ retry: z.boolean() }),
  filterSets: setFilterSchema.partial(),
  /** These three make a set the source. A run of them is one undo step. */
  auditionSet: z.object({ id }),
  nextSet: z.undefined(),
  previousSet: z.undefined(),
  /** With no entry, the source's. */
  toggleFavouriteSet: z.object({ id }).optional(),
  compareSet: z.object({ id }),

  storeSnapshot: z.object({ slot: z.enum(SNAPSHOT_SLOTS) }),
  /** Brings back the snapshot's source and stack, as an edit. */
  recallSnapshot: z.object({ slot: z.enum(SNAPSHOT_SLOTS) }),
  /** `other` is the set in Compare. */
  hear: z.object({ set: z.enum(['original', 'personal', 'downmix', 'other']) }),
} as const

/** Both hold absolute paths. A favourite outlasts its file, which may be on a drive that comes back. */
export const setSettingsSchema = z.object({
  folders: z.array(z.string()).catch([]),
  favourites: z.array(z.string()).catch([]),
})

export interface SetEntry {
  id: string
  /** The file's name without its extension. */
  name: string
  /** From the added folder's name down, with forward slashes. */
  folder: string
  format: 'SOFA' | 'HeSuVi'
  isFavourite: boolean
  /** Why it cannot be played, once it has been tried. */
  problem?: string
  /** In the order `match`: how many times likelier an answer is from its owner than from guessing, or why it is not ranked. */
  match?: number | string
}

export interface SetFolder {
  id: string
  path: string
  sets: number
  /** WAV files that are not HeSuVi's, and so are not listed. */
  otherWavs: number
  /** Why some or all of it is not listed. */
  problem: string | null
}

export interface SetsView extends SetFilter {
  isOpen: boolean
  isListing: boolean
  folders: SetFolder[]
  /** As filtered and ordered. */
  entries: SetEntry[]
  /** Before the filter. */
  total: number
  /** The source's entry, shown or not. */
  present: { id: string; isFavourite: boolean } | null
  /** The entry that becomes the source once it has been read. */
  pendingId: string | null
  comparedId: string | null
}
