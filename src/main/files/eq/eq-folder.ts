/** Finds the files that EQ text names. Text from a stranger must not make Auricle read anything outside its folder. */
import { existsSync, readdirSync, realpathSync } from 'node:fs'
import { dirname, isAbsolute, join, relative, resolve, sep, win32 } from 'node:path'
import { Refusal } from '../../../shared/refusal'
import { quote } from '../../../shared/stages/stack/schema-problem'
import { asFileRefusal } from '../disk/file-errors'
import { realFolderOf } from '../disk/stored-path'

/** Null for a path that is not in or under the folder. */
function stepsFrom(folder: string, path: string): string[] | null {
  const way = relative(folder, path)
  const steps = way.split(sep)
  return isAbsolute(way) || steps[0] === '..' ? null : steps
}

/** Equalizer APO runs on Windows, where letter case does not matter. */
function entryOf(folder: string, name: string): string {
  if (existsSync(join(folder, name))) return join(folder, name)
  const folded = (text: string): string => text.normalize().toLowerCase()
  const alike = readdirSync(folder).filter((entry) => folded(entry) === folded(name))
  return join(folder, alike.length === 1 ? alike[0] : name)
}

/** The real path of a file that `holder` names. `chosen` is the file that the user opened. A `Refusal` is a clause. */
export function namedFile(name: string, holder: string, chosen: string): string {
  if (name === '') throw new Refusal('the line names no file')
  const root = realFolderOf(chosen)
  const outside = new Refusal(
    `${quote(name)} is not in or under ${root}; move the file there and name it from there`,
  )
  const slashed = name.replaceAll('\\', '/')
  if (win32.isAbsolute(slashed) && !isAbsolute(slashed)) throw outside
  // The name is judged before the disk is asked, since on Windows even a look at \\host\share goes over the network.
  const wanted = resolve(realFolderOf(holder), slashed)
  const steps =
    stepsFrom(root, wanted) ?? (isAbsolute(slashed) ? stepsFrom(dirname(resolve(chosen)), wanted) : null)
  if (!steps) throw outside
  let real: string
  try {
    real = realpathSync(steps.reduce(entryOf, root))
  } catch (error) {
    throw asFileRefusal(error, wanted, 'read')
  }
  if (!stepsFrom(root, real)) throw outside
  return real
}
