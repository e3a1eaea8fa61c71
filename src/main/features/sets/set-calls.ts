import { access } from 'node:fs/promises'
import type { HrtfSet } from '../../../shared/hrtf/hrtf-set'
import type { ProjectSource } from '../../../shared/project/project'
import type { SetName } from '../../../shared/render/plan'
import {
  designFilters,
  type LoudspeakerFilters,
  type LoudspeakerFormat,
} from '../../../shared/render/renderers/loudspeakers/filters'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { type FolderListing, listSetFolder } from '../../files/sets/set-folders'
import { type LoadedSource, loadSource, openSource } from '../../files/sets/source-file'
import { SourceSet } from '../../workers/source-set'
import { runInTurns, throwIfCancelled, type Ticket } from '../../workers/ticket'

/** A source as a project names it, or the path of a file as it is now. */
export type SetOrigin = ProjectSource | string

/** A set with its filters for one stack and one format, so that it can be heard without a worker's help. */
export interface PreparedSet {
  readonly loaded: LoadedSource
  /** Without its headphone EQ. */
  readonly stack: Stage[]
  readonly format: LoudspeakerFormat
  readonly filters: Record<SetName, LoudspeakerFilters>
}

const STRETCH_MS = 100

/** The job worker's calls for the set browser. One that was cancelled while it waited costs nothing. */
export const setCalls = {
  async listSetFolders(folders: readonly string[], ticket: Ticket): Promise<FolderListing[]> {
    // A share that does not answer is waited for off this thread. The listing names the fault.
    await Promise.allSettled(folders.map((folder) => access(folder)))
    const seen = new Set<string>()
    const listings: FolderListing[] = []
    for (const folder of folders)
      listings.push(await runInTurns(listSetFolder(folder, seen), ticket, STRETCH_MS))
    return listings
  },

  readSet(origin: SetOrigin, ticket: Ticket): Promise<LoadedSource> {
    throwIfCancelled(ticket)
    return typeof origin === 'string' ? openSource(origin) : loadSource(origin)
  },

  /** What the filter worker would design if this were the source. Refuses a set that cannot be played. */
  async designSet(
    set: HrtfSet,
    stack: Stage[],
    format: LoudspeakerFormat,
    ticket: Ticket,
  ): Promise<PreparedSet['filters']> {
    throwIfCancelled(ticket)
    const candidate = new SourceSet(set)
    const original = designFilters(candidate.original, format)
    await runInTurns(candidate.settle(stack), ticket, STRETCH_MS)
    return { original, personal: designFilters(candidate.viewOf(stack), format) }
  },
}
