import { randomBytes } from 'node:crypto'
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  statSync,
  writeFile,
} from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { Refusal } from '../../../shared/refusal'
import { asFileRefusal } from './file-errors'
import { removeScratch, whenReleased, whenReleasedSync } from './held-files'
import { windowsNameProblem } from './windows-names'

/** A hidden file beside the target, which takes the target's place in one step or not at all. */
export interface TempFile {
  readonly path: string
  readonly descriptor: number
  /** Does the slow part of `commit` now, so that the last chance to cancel can come after it. */
  flush(): void
  commit(): void
  /** The same, for main: it does not block the thread while another program has the target open. */
  commitAsync(): Promise<void>
  /** Does nothing after `commit` or a first `discard`, so it suits a `finally`. */
  discard(): void
}

/** A link is followed and not replaced, and a file that is replaced keeps its permissions. */
export function startTempFile(path: string): TempFile {
  const badName = process.platform === 'win32' && windowsNameProblem(basename(path))
  if (badName) throw new Refusal(`Cannot write ${path}: ${badName}.`)
  try {
    const existing = statSync(path, { throwIfNoEntry: false })
    if (existing && !existing.isFile())
      throw new Refusal(
        `Cannot write ${path}: it is ${existing.isDirectory() ? 'a folder' : 'a pipe or device'}, not a file.`,
      )
    if (existing) accessSync(path, constants.W_OK)
    return openTempFile(existing ? realpathSync(path) : path, existing?.mode)
  } catch (error) {
    throw asFileRefusal(error, path, 'write')
  }
}

function openTempFile(target: string, mode: number | undefined): TempFile {
  const path = join(dirname(target), `.auricle-${randomBytes(6).toString('hex')}.part`)
  const descriptor = openSync(path, 'wx')
  let open = true
  const close = (): void => {
    if (!open) return
    open = false
    closeSync(descriptor)
  }
  const finish = (): void => {
    if (mode !== undefined) keepPermissions(descriptor, mode)
    fsyncSync(descriptor)
    close()
  }
  const replace = (): void => renameSync(path, target)
  return {
    path,
    descriptor,
    flush: () => fsyncSync(descriptor),
    commit() {
      finish()
      whenReleasedSync(replace)
    },
    commitAsync() {
      finish()
      return whenReleased(replace)
    },
    discard() {
      close()
      removeScratch(path)
    },
  }
}

function keepPermissions(descriptor: number, mode: number): void {
  try {
    fchmodSync(descriptor, mode & 0o777)
  } catch {
    // FAT and some network disks have no permissions to keep.
  }
}

export async function writeAtomically(path: string, data: string | Uint8Array): Promise<void> {
  const temp = startTempFile(path)
  try {
    await promisify(writeFile)(temp.descriptor, data)
    await temp.commitAsync()
  } catch (error) {
    throw asFileRefusal(error, path, 'write')
  } finally {
    temp.discard()
  }
}
