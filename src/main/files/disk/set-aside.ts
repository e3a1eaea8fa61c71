import { renameSync } from 'node:fs'
import { asFileRefusal } from './file-errors'
import { whenReleasedSync } from './held-files'

/** Moves a file that cannot be read out of the way, so that it is neither lost nor met again. Returns its new path. */
export function setAside(path: string): string {
  const keptAs = `${path}.${Date.now()}.unread`
  try {
    whenReleasedSync(() => renameSync(path, keptAs))
  } catch (error) {
    throw asFileRefusal(error, path, 'rename')
  }
  return keptAs
}
