import { readdirSync, statSync } from 'node:fs'
import { isSeating, SWEEP_FILE, sweepsNamed } from '../../../shared/measure/plans'
import { Refusal } from '../../../shared/refusal'
import { asFileRefusal } from '../disk/file-errors'

export interface FolderContent {
  /** The loudspeakers' files by name, then the seatings. */
  readonly recordings: string[]
  readonly sweep: string | undefined
  /** The other WAV files. */
  readonly ignored: string[]
}

export function contentOf(folder: string): FolderContent {
  try {
    const stats = statSync(folder, { throwIfNoEntry: false })
    if (!stats) throw new Refusal(`Cannot read ${folder}: there is no such folder.`)
    if (!stats.isDirectory())
      throw new Refusal(`${folder} is a file; name the folder that holds the recordings.`)
    const names = readdirSync(folder)
      .filter((name) => /^[^.].*\.wav$/i.test(name))
      .sort()
    const seatingOf = (name: string): number => Number(/\d+/.exec(name)?.[0] ?? 0)
    const recordings = [
      ...names.filter((name) => sweepsNamed(name)),
      ...names.filter(isSeating).sort((a, b) => seatingOf(a) - seatingOf(b)),
    ]
    const sweep = names.find((name) => name.toLowerCase() === SWEEP_FILE)
    return {
      recordings,
      sweep,
      ignored: names.filter((name) => name !== sweep && !recordings.includes(name)),
    }
  } catch (error) {
    throw asFileRefusal(error, folder, 'read')
  }
}
