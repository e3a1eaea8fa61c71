/** Names a test's missing and changed files, and finds them again. */
import { basename, dirname } from 'node:path'
import type { FileFaultView } from '../../../shared/ipc/test-page'
import type { ChangeFile, FileRole, TestFile } from '../../../shared/listening/test-files'
import { FILE_KINDS, type FileFilter, SOURCE_FILES, WAV_FILES } from '../../files/file-kinds'
import type { Services } from '../../shell/services'
import type { FileFault, Relink } from './file-calls'

const FILTERS: Record<FileRole, FileFilter> = {
  set: SOURCE_FILES,
  room: FILE_KINDS.source,
  sound: WAV_FILES,
  programme: FILE_KINDS.programme,
}

function inWords({ file: { path }, state }: FileFault): string {
  const [name, folder] = [basename(path), dirname(path)]
  if (state === 'missing') return `${name} is missing from ${folder}.`
  return `${name} in ${folder} ${state === 'changed' ? 'has changed since it was chosen' : 'cannot be read'}.`
}

export function faultView(fault: FileFault): FileFaultView {
  return { name: basename(fault.file.path), state: fault.state, text: inWords(fault) }
}

/** Names the first fault for as long as it lasts. `read` reads reactive state. Returns whether there is one. */
export function reportFaults({ notices }: Services, read: () => readonly FileFault[]): boolean {
  const [first, ...others] = read()
  if (!first) return false
  const text = `${inWords(first)} Locate it${others.length > 0 ? ` and ${others.length} more` : ''} first.`
  notices.post('error', text, () => read().some(({ file }) => file.path === first.file.path))
  return true
}

export function relinking(relinks: readonly Relink[]): ChangeFile {
  return (file) => {
    const { to } = relinks.find(({ from }) => from.path === file.path) ?? {}
    return to ? { ...file, path: to.path, ...(file.sha256 && { sha256: to.sha256 }) } : file
  }
}

/** Asks where a file is. It comes first in the result, and is followed by any missing ones that lie beside it. */
export async function locateFile(
  { dialogs, jobs, jobWorker }: Services,
  from: TestFile,
  all: readonly TestFile[],
): Promise<Relink[]> {
  const path = await dialogs.askFileToOpen(`Locate ${basename(from.path)}`, FILTERS[from.role])
  if (!path) return []
  return jobs.run(`Reading ${basename(path)}`, async () => {
    const to = await jobWorker.calls.vetFile({ role: from.role, path })
    const others = all.filter((file) => file.path !== from.path)
    return [{ from, to }, ...(await jobWorker.calls.findFiles(others, [dirname(path)]))]
  })
}
