import { statSync } from 'node:fs'
import { LIMITS } from '../../../shared/limits'
import { messageOf, Refusal } from '../../../shared/refusal'

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program is using it',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it is too large for this disk',
  EIO: 'the disk reported a fault',
  EISDIR: 'it is a folder',
  ELOOP: 'its links form a loop',
  EMFILE: 'too many files are open',
  ENAMETOOLONG: 'its name is too long',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of its path is not a folder',
  EROFS: 'the disk is read-only',
}

/** Whether Windows may have refused only because the file is open elsewhere. It has no code of its own for that. */
export function mayBeHeld(error: unknown): boolean {
  const { code = '' } = error as NodeJS.ErrnoException
  return process.platform === 'win32' && ['EBUSY', 'EPERM', 'EACCES'].includes(code)
}

/** Puts an operating system's error into a sentence. Refusals and bugs come back as they are. Throw the result. */
export function asFileRefusal(
  error: unknown,
  path: string,
  action: 'read' | 'write' | 'rename' | 'remove',
): Error {
  if (!(error instanceof Error)) return new Error(messageOf(error))
  if (!('syscall' in error && 'code' in error)) return error
  // A read-only file or folder has been refused by the time that a file is renamed or removed.
  const isHeld = mayBeHeld(error) && (error.syscall === 'rename' || error.syscall === 'unlink')
  const code = isHeld ? 'EBUSY' : String(error.code)
  const missing = action === 'write' ? 'its folder does not exist' : 'there is no such file'
  const cause = code === 'ENOENT' ? missing : (CAUSES[code] ?? `the system reported ${code}`)
  return new Refusal(`Cannot ${action} ${path}: ${cause}.`, { cause: error })
}

/** Call this before opening a file: opening a pipe that nobody writes to would wait for ever. */
export function regularFileBytes(path: string): number {
  try {
    const stats = statSync(path)
    if (stats.isFile()) return stats.size
    throw new Refusal(
      `Cannot read ${path}: it is ${stats.isDirectory() ? 'a folder' : 'a pipe or device'}, not a file.`,
    )
  } catch (error) {
    throw asFileRefusal(error, path, 'read')
  }
}

export function checkSampleRate(path: string, sampleRateHz: number): void {
  const { minSampleRateHz, maxSampleRateHz } = LIMITS
  if (sampleRateHz >= minSampleRateHz && sampleRateHz <= maxSampleRateHz) return
  throw new Refusal(
    `${path} has a sample rate of ${sampleRateHz} Hz; Auricle works from ${minSampleRateHz} to ${maxSampleRateHz} Hz.`,
  )
}
