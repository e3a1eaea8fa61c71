import type { Command, Option } from 'commander'
import { describeOption } from '../../src/main/cli/options/help-text'

/** Its ends are link definitions, which show nowhere. The Help window would print a comment. */
const BLOCK = /\[options-([\w-]+)\]: #.*?\[end\]: #/gs

/** An option that this many commands word alike stands once, in the block `shared`. */
const SHARED_BY = 2

const code = (text: string): string => `\`${text}\``

/** The page leaves ranges to `--help`. Markdown would eat `<…>` and `*`. */
function itemOf(option: Option): string {
  const flags = option.flags.replace(/<(.*)>/, (_, name: string) => name.toUpperCase())
  return `- ${code(flags)} ${describeOption(option, false)
    .replace(/[<*_]/g, '\\$&')
    .replace(/--[a-z-]+/g, code)}`
}

function usageOf(command: Command): string {
  const words = command.registeredArguments.map((argument) => {
    const name = argument.name().toUpperCase() + (argument.variadic ? '…' : '')
    return argument.required ? name : `[${name}]`
  })
  return code(['auricle', command.name(), ...words].join(' '))
}

/** Fills each block of the page, from `[options-COMMAND]: #` to `[end]: #`. Throws if a command has none. */
export function withOptions(page: string, { commands }: Command): string {
  const takers = new Map<string, string[]>()
  for (const command of commands)
    for (const item of command.options.map(itemOf))
      takers.set(item, [...(takers.get(item) ?? []), command.name()])
  const isShared = (item: string): boolean =>
    !item.startsWith('- `-o,') && (takers.get(item)?.length ?? 0) >= SHARED_BY

  const groups = new Map<string, string[]>()
  for (const [item, names] of takers) {
    if (!isShared(item)) continue
    const others = commands.map((command) => command.name()).filter((name) => !names.includes(name))
    const heading =
      others.length < names.length / 2
        ? `For all but ${others.map(code).join(', ')}:`
        : `For ${names.map(code).join(', ')}:`
    groups.set(heading, [...(groups.get(heading) ?? []), item])
  }

  const blocks = new Map([
    ['shared', [...groups].map(([heading, items]) => `${heading}\n\n${items.join('\n')}`).join('\n\n')],
  ])
  for (const command of commands) {
    const items = command.options.map(itemOf).filter((item) => !isShared(item))
    blocks.set(command.name(), `${usageOf(command)}: ${command.summary()}.\n\n${items.join('\n')}`)
  }
  const found = [...page.matchAll(BLOCK)].map(([, name]) => name)
  if (found.toSorted().join() !== [...blocks.keys()].sort().join())
    throw new Error(`The page needs one block of options for each of ${[...blocks.keys()].join(', ')}.`)
  return page.replace(BLOCK, (_, name: string) => `[options-${name}]: #\n\n${blocks.get(name)}\n\n[end]: #`)
}
