/** Finds out whether a test's files are there and unchanged. Hashing reads each whole, so it is the job worker's. */
import { existsSync } from 'node:fs'
import type { StoredFile, TestFile } from '../../../shared/listening/test-files'
import { withoutFolder } from '../../../shared/listening/protocol'
import { Refusal } from '../../../shared/refusal'
import { regularFileBytes } from '../../files/disk/file-errors'
import { chooseRoomFile } from '../../files/sets/room-file'
import { openSource, sha256Of } from '../../files/sets/source-file'
import { locate } from '../../files/disk/stored-path'
import { openWav } from '../../files/wav/reader'

export interface FileFault {
  readonly file: TestFile
  readonly state: 'missing' | 'changed' | 'unreadable'
}

export interface Relink {
  readonly from: StoredFile
  readonly to: Required<StoredFile>
}

function hashOf(path: string): string {
  regularFileBytes(path)
  return sha256Of(path)
}

function hashIfReadable(path: string): string | null {
  try {
    return hashOf(path)
  } catch (error) {
    if (error instanceof Refusal) return null
    throw error
  }
}

export const testFileCalls = {
  faultsOfFiles: (files: readonly TestFile[]): FileFault[] =>
    files.flatMap((file): FileFault[] => {
      if (!existsSync(file.path)) return [{ file, state: 'missing' }]
      const sha256 = hashIfReadable(file.path)
      if (!sha256) return [{ file, state: 'unreadable' }]
      return file.sha256 && file.sha256 !== sha256 ? [{ file, state: 'changed' }] : []
    }),

  /** Of those that can be read. */
  hashFiles: (paths: readonly string[]): Required<StoredFile>[] =>
    paths.flatMap((path) => {
      const sha256 = hashIfReadable(path)
      return sha256 ? [{ path, sha256 }] : []
    }),

  /** Refuses a file that cannot play this part. A programme may need ffmpeg, so it is left to the test. */
  async vetFile({ role, path }: TestFile): Promise<Required<StoredFile>> {
    if (role === 'set') await openSource(path)
    else if (role === 'room') await chooseRoomFile(path)
    else if (role === 'sound') openWav(path).close()
    return { path, sha256: hashOf(path) }
  },

  /** Looks in these folders for the missing files, and takes only one with the same name and hash. */
  findFiles: (files: readonly TestFile[], folders: readonly string[]): Relink[] =>
    files.flatMap((from) => {
      const { sha256 } = from
      if (!sha256 || existsSync(from.path)) return []
      const path = folders
        .map((folder) => locate(folder, withoutFolder(from.path)))
        .find((candidate) => hashIfReadable(candidate) === sha256)
      return path ? [{ from, to: { path, sha256 } }] : []
    }),
}
