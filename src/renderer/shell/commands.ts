import { onScopeDispose } from 'vue'
import {
  type Command,
  commandsIn,
  idOf,
  isAvailable,
  isTypingKey,
  needsWindow,
} from '../../shared/ipc/command'
import { menusOf } from '../../shared/ipc/commands'
import { useViews } from '../stores/views'
import { useBlindWorkspace } from './blind'
import { nameOfKey } from './shortcut'
import { useRunCommand } from './window-actions'
import { onWindowEvent } from './window-events'

const TAKES_TEXT = 'textarea, input:not([type=range], [type=radio], [type=checkbox], [data-at-rest])'
const KEEPS_ITS_KEYS = '[role=menu], .file-dialog, .help'
const PRESSED_BY_SPACE = 'button, select, summary, [type=checkbox], [type=radio]:not(:checked)'

/** A number field is at rest until something is typed into it, and till then takes only what can begin a number. */
export function isTyping({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false
  return target.matches(TAKES_TEXT) || (target.matches('[data-at-rest]') && /^[\d.,+-]$/.test(key))
}

/**
 * Runs the commands that the menu hands over, and those whose keys the menu must not take. A key that is taken here
 * never reaches the menu. Space still presses a control that was reached by keyboard, but not one that merely kept the
 * focus after a click.
 */
export function useCommands(): void {
  const [views, blind, run] = [useViews(), useBlindWorkspace(), useRunCommand()]
  const find = (isIt: (command: Command) => boolean): Command | undefined =>
    commandsIn(menusOf(views)).find((command) => isIt(command) && isAvailable(command, blind.value !== null))

  onScopeDispose(
    window.auricle.onCommand((id) => {
      const command = find((each) => idOf(each) === id)
      if (command) run(command)
    }),
  )

  let navigatingByKeys = false
  onWindowEvent('pointerdown', () => (navigatingByKeys = false))

  function belongsToControl(event: KeyboardEvent): boolean {
    const { target, key } = event
    if (!(target instanceof Element) || isTyping(event) || target.closest(KEEPS_ITS_KEYS)) return true
    return key === ' ' && navigatingByKeys && target.matches(PRESSED_BY_SPACE)
  }

  onWindowEvent('keydown', (event) => {
    if (event.key === 'Tab' || event.key === 'F6') navigatingByKeys = true
    const name = event.isComposing ? null : nameOfKey(event)
    const command = name && find(({ key }) => key === name)
    if (!command || (isTypingKey(name) ? belongsToControl(event) : !needsWindow(command))) return
    event.preventDefault()
    event.stopPropagation()
    if (!event.repeat || command.repeats) run(command)
  })
}
