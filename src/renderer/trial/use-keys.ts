import { onWindowEvent } from '../shell/window-events'

const KEEPS_ITS_KEYS = 'input, select, [role=slider]'
const IGNORES_SPACE = '[type=range], [role=slider], [data-at-rest]'

/**
 * Keys that work wherever the focus is, but for a control with keys of its own. Letters come in lower case.
 * `handle` returns whether it took the key. Only arrows repeat: a held key must not answer the next trial.
 */
export function useKeys(handle: (key: string, event: KeyboardEvent) => boolean): void {
  onWindowEvent('keydown', (event) => {
    const { key, target } = event
    if (event.ctrlKey || event.metaKey || event.altKey || key === 'Tab') return
    if (target instanceof Element && target.matches(KEEPS_ITS_KEYS)) {
      if (key !== ' ' || !target.matches(IGNORES_SPACE)) return
    }
    // By position too, since some layouts need Shift for a digit.
    const name = /^Digit(\d)$/.exec(event.code)?.[1] ?? (key.length === 1 ? key.toLowerCase() : key)
    if ((event.repeat && !key.startsWith('Arrow')) || handle(name, event)) event.preventDefault()
  })
}
