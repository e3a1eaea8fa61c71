import { existsSync } from 'node:fs'
import { resolve } from 'node:path'

/** A path from another system may have backslashes, or accents composed otherwise. As written is tried first. */
export function locate(folder: string, stored: string): string {
  const slashed = stored.replaceAll('\\', '/')
  const paths = [stored, slashed, slashed.normalize('NFC'), slashed.normalize('NFD')].map((name) =>
    resolve(folder, name),
  )
  return paths.find((path) => existsSync(path)) ?? paths[1]
}
