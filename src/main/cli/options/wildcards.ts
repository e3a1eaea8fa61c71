import { readdirSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'

function matchesOf(path: string): string[] {
  const name = basename(path)
  if (!/[*?]/.test(name)) return []
  const source = name
    .replace(/[.+^${}()|[\]\\]/g, '\\$&')
    .replaceAll('*', '.*')
    .replaceAll('?', '.')
  // As in a POSIX shell, a hidden file matches only a name that starts with a dot.
  const pattern = new RegExp(`^${name.startsWith('.') ? '' : '(?!\\.)'}${source}$`, 'iu')
  try {
    const names = readdirSync(dirname(path)).filter((each) => pattern.test(each))
    return names.sort().map((each) => join(dirname(path), each))
  } catch {
    return []
  }
}

/** Windows' shells leave `*` and `?` in a file's name to the program. What matches nothing stays, to be refused by name. */
export function expandWildcards(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const matches = process.platform === 'win32' ? matchesOf(path) : []
    return matches.length > 0 ? matches : [path]
  })
}
