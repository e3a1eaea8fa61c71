// Windows will not rename, replace or remove a file that a program has open. Virus scanners, indexers and sync clients
// open each new file for a moment, so a refusal is tried again for about a second.
import { rmSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { setTimeout as sleep } from 'node:timers/promises'
import { asFileRefusal, mayBeHeld } from './file-errors'

const WAITS_MS = [10, 20, 40, 80, 150, 300, 400]

export async function whenReleased<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  for (const waitMs of WAITS_MS) {
    try {
      return await action()
    } catch (error) {
      if (!mayBeHeld(error)) throw error
    }
    await sleep(waitMs)
  }
  return action()
}

/** Blocks its thread while it waits. */
export function whenReleasedSync<Result>(action: () => Result): Result {
  for (const waitMs of WAITS_MS) {
    try {
      return action()
    } catch (error) {
      if (!mayBeHeld(error)) throw error
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, waitMs)
  }
  return action()
}

/** A file that is not there is no fault. */
export async function removeFile(path: string): Promise<void> {
  try {
    await whenReleased(() => rm(path, { force: true }))
  } catch (error) {
    throw asFileRefusal(error, path, 'remove')
  }
}

/** Removes a temporary file or folder if it can. What stays behind does no harm, and must not hide another error. */
export function removeScratch(path: string): void {
  try {
    whenReleasedSync(() => rmSync(path, { recursive: true, force: true }))
  } catch {
    // It is still open somewhere.
  }
}
