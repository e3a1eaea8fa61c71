import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs'
import { basename, extname, join } from 'node:path'
import type { SetEntry } from '../../../shared/ipc/sets-view'
import { asFileRefusal } from '../disk/file-errors'
import { looksLikeHesuvi } from './hesuvi-reader'

/** These end the search of a whole drive that was added by mistake. */
const MOST_SETS = 10_000
const MOST_SUBFOLDERS = 10_000

const naturally = new Intl.Collator('en', { numeric: true }).compare

export interface SetFile extends Pick<SetEntry, 'name' | 'folder' | 'format'> {
  path: string
  /** With the folders' links followed, as a saved project has it. */
  realPath: string
}

export interface FolderListing {
  path: string
  /** A folder's own files come before its subfolders', each in natural order. */
  files: SetFile[]
  otherWavs: number
  problem: string | null
}

function isFolder(entry: Dirent, path: string): boolean {
  if (!entry.isSymbolicLink()) return entry.isDirectory()
  try {
    return statSync(path).isDirectory()
  } catch {
    return false
  }
}

function problemOf(error: unknown, folder: string): string {
  return (error as NodeJS.ErrnoException).code === 'ENOENT'
    ? `${folder} is missing. If it is on a drive that is unplugged, plug that in and refresh.`
    : asFileRefusal(error, folder, 'read').message
}

const stemOf = (name: string): string => basename(name, extname(name))

/**
 * The SOFA and HeSuVi files in a folder and below it. A SOFA file goes by its name, and is not opened. `seen` gathers
 * the real paths of folders, so that none is listed twice, whether through a link or within another added folder.
 */
export function* listSetFolder(root: string, seen: Set<string>): Generator<void, FolderListing> {
  const listing: FolderListing = { path: root, files: [], otherWavs: 0, problem: null }
  const waiting = [{ path: root, folder: basename(root) || root }]
  for (let next, visited = 0; (next = waiting.pop()); visited++) {
    const { path: parent, folder } = next
    let real: string, entries: Dirent[]
    try {
      real = realpathSync(parent)
      if (seen.has(real)) continue
      seen.add(real)
      entries = readdirSync(parent, { withFileTypes: true })
    } catch (error) {
      listing.problem ??= problemOf(error, parent)
      continue
    }
    // Hidden names include the twins, named `._NAME`, in which macOS keeps a file's attributes on a stick or a share.
    const shown = entries.filter(({ name }) => !name.startsWith('.'))
    const subfolders: typeof waiting = []
    for (const entry of shown.sort((a, b) => naturally(stemOf(a.name), stemOf(b.name)))) {
      if (listing.files.length >= MOST_SETS || visited > MOST_SUBFOLDERS)
        return {
          ...listing,
          problem: `${root} is too large to list whole, so add the folders within it instead.`,
        }
      const path = join(parent, entry.name)
      const extension = extname(path).toLowerCase()
      const file = { path, realPath: join(real, entry.name), name: stemOf(path), folder }
      if (isFolder(entry, path)) subfolders.push({ path, folder: `${folder}/${entry.name}` })
      else if (extension === '.sofa') listing.files.push({ ...file, format: 'SOFA' })
      else if (extension !== '.wav') continue
      else if (looksLikeHesuvi(path)) listing.files.push({ ...file, format: 'HeSuVi' })
      else listing.otherWavs++
      yield
    }
    for (const subfolder of subfolders.reverse()) waiting.push(subfolder)
  }
  return listing
}
