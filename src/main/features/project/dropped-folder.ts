import { readdirSync, statSync } from 'node:fs'
import { basename, join } from 'node:path'
import { Refusal } from '../../../shared/refusal'
import { asFileRefusal } from '../../files/disk/file-errors'
import { kindOfFile } from '../../files/file-kinds'

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    return false
  }
}

/** The audio files directly in a folder. Hidden ones include the `._NAME` twins that macOS leaves on a stick. */
export function audioFilesIn(folder: string): string[] {
  let names: string[]
  try {
    names = readdirSync(folder)
  } catch (error) {
    throw asFileRefusal(error, folder, 'read')
  }
  const paths = names
    .filter((name) => !name.startsWith('.'))
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => !isFolder(path) && kindOfFile(path) === 'programme')
  if (paths.length > 0) return paths
  throw new Refusal(
    `The folder ${basename(folder)} holds no audio file of its own. To audition a folder of sets, press Browse in Shape.`,
  )
}
