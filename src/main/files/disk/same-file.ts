import { realpathSync, statSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { Refusal } from '../../../shared/refusal'

/** Equal for paths that differ only in letter case or in how accents are composed, which many disks take for one. */
export function foldedPath(path: string): string {
  return resolve(path).normalize().toLowerCase()
}

/** Equal for two names of one file, whether by a link or by letter case. Null where there is no file. */
function identity(path: string): string | null {
  try {
    const { dev, ino } = statSync(path, { bigint: true })
    // Some network and cloud drives on Windows give every file the number 0.
    return ino === 0n ? foldedPath(realpathSync(path)) : `${dev}:${ino}`
  } catch {
    return null
  }
}

export function isSameFile(first: string, second: string): boolean {
  const one = identity(first)
  return one !== null && one === identity(second)
}

export function refuseToReplaceInput(outputPath: string, ...inputPaths: string[]): void {
  if (inputPaths.some((input) => isSameFile(outputPath, input)))
    throw new Refusal(
      `${basename(outputPath)} is an input of this job, so choose another name for the output.`,
    )
}
