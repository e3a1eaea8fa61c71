import { renameSync } from 'node:fs'

/** Moves a file that cannot be read out of the way, so that it is neither lost nor met again. Returns its new path. */
export function setAside(path: string): string {
  const keptAs = `${path}.${Date.now()}.unread`
  renameSync(path, keptAs)
  return keptAs
}
