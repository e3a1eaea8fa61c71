import { commandsIn, idOf } from '../../shared/ipc/command'
import { menusOf } from '../../shared/ipc/commands'
import { useViews } from '../stores/views'
import { shortcutOf } from './shortcut'

/** Call it once in `setup`: in a template it would follow every view. */
export function commandKey(id: string): string {
  const key = commandsIn(menusOf(useViews())).find((command) => idOf(command) === id)?.key
  if (!key) throw new Error(`No command "${id}" has a key`)
  return key
}

/** The same, as a hint writes it. */
export function keyHint(id: string): string {
  return shortcutOf(commandKey(id))
}
