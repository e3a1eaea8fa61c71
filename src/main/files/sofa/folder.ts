import { readdirSync, statSync } from 'node:fs'
import { Refusal } from '../../../shared/refusal'
import { asFileRefusal } from '../disk/file-errors'

/** Sorted by code unit, so that every machine learns in the same order. */
export function sofaNamesIn(folder: string): string[] {
  try {
    const stats = statSync(folder, { throwIfNoEntry: false })
    if (!stats) throw new Refusal(`Cannot read ${folder}: there is no such folder.`)
    if (!stats.isDirectory())
      throw new Refusal(`${folder} is a file; name the folder that holds the SOFA files.`)
    // On a stick, a share or in a zip file, macOS keeps each file's attributes in a twin named `._NAME`.
    const names = readdirSync(folder).filter((name) => /\.sofa$/i.test(name) && !name.startsWith('._'))
    if (names.length === 0) throw new Refusal(`${folder} holds no .sofa files.`)
    return names.sort()
  } catch (error) {
    throw asFileRefusal(error, folder, 'read')
  }
}
