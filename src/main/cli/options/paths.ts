/** What holds for every path on the command line, whichever command takes it. */
import { existsSync } from 'node:fs'
import type { Command } from 'commander'
import { Refusal, WrongCall } from '../../../shared/refusal'
import { startOfFile } from '../../files/disk/file-start'
import { expandHome } from '../../files/home-path'

/** Every argument is a path, and so is an option whose value has one of these names. */
const PATH_VALUE = /<(file|folder|path|room|clip)>$/

function refuseStream(path: string): void {
  if (path === '-')
    throw new WrongCall(
      'Auricle works on files, so "-" cannot stand for standard input or output; name a file.',
    )
}

function refuseProject(path: string, command: Command): void {
  if (!/\.auricle$/i.test(path) || !existsSync(path) || !/^(\xEF\xBB\xBF)?\s*\{/.test(startOfFile(path)))
    return
  const remedy = command.options.some(({ long }) => long === '--project')
    ? `give it as --project ${path}`
    : `auricle ${command.name()} does not read one`
  throw new Refusal(`${path} is a project: ${remedy}.`)
}

function mapPaths(value: unknown, change: (path: string) => string): unknown {
  if (Array.isArray(value)) return value.map((each) => mapPaths(each, change))
  return typeof value === 'string' ? change(value) : value
}

/** Expands `~` in place, and refuses `-` and a project that is given as a set or a sound. */
export function checkPaths(command: Command): void {
  const checked = (value: unknown, isInput: boolean): unknown =>
    mapPaths(value, (typed) => {
      refuseStream(typed)
      const path = expandHome(typed)
      if (isInput) refuseProject(path, command)
      return path
    })
  command.processedArgs = command.processedArgs.map((value) => checked(value, command.name() !== 'studio'))
  for (const option of command.options.filter(({ flags }) => PATH_VALUE.test(flags))) {
    const key = option.attributeName()
    const value: unknown = command.getOptionValue(key)
    if (value !== undefined) command.setOptionValue(key, checked(value, key === 'hrtf'))
  }
}
