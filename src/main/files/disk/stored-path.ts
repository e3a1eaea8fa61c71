import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, relative, resolve, sep } from 'node:path'

/** Links are followed, so that `..` in a stored path means the same however the file that holds it is reached. */
export function realFolderOf(path: string): string {
  if (existsSync(path)) return dirname(realpathSync(path))
  return existsSync(dirname(path)) ? realpathSync(dirname(path)) : dirname(resolve(path))
}

/** Relative to a real folder, with forward slashes. A file on another drive of Windows keeps its whole path. */
export function storedPathOf(folder: string, file: string): string {
  const parent = existsSync(dirname(file)) ? realpathSync(dirname(file)) : dirname(file)
  return relative(folder, resolve(parent, basename(file))).replaceAll(sep, '/')
}

/** A path from another system may have backslashes, or accents composed otherwise. As written is tried first. */
export function locate(folder: string, stored: string): string {
  const slashed = stored.replaceAll('\\', '/')
  const paths = [stored, slashed, slashed.normalize('NFC'), slashed.normalize('NFD')].map((name) =>
    resolve(folder, name),
  )
  return paths.find((path) => existsSync(path)) ?? paths[1]
}
