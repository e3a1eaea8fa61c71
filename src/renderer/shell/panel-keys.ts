import { onWindowEvent } from './window-events'

const STOPS = 'button, input:not([type=radio]:not(:checked)), select, [tabindex]'

function firstStopIn(panel: Element): HTMLElement | undefined {
  return [...panel.querySelectorAll<HTMLElement>(STOPS)].find(
    (stop) =>
      stop.tabIndex >= 0 &&
      !stop.matches(':disabled') &&
      stop.checkVisibility() &&
      !stop.closest('[aria-hidden=true]'),
  )
}

/** F6 goes to the first control of the next panel, and Shift+F6 to the one before. Shape has about 100 stops for Tab. */
export function usePanelKeys(): void {
  onWindowEvent('keydown', (event) => {
    const focused = document.activeElement
    // Dialogs and popovers lie outside the shell, and keep the focus.
    if (event.key !== 'F6' || (focused !== document.body && !focused?.closest('#app'))) return
    event.preventDefault()
    const panels = [...document.querySelectorAll('#app :is(header, section):not(section *)')].filter(
      firstStopIn,
    )
    if (event.shiftKey) panels.reverse()
    const next = panels.findIndex((panel) => panel.contains(focused)) + 1
    if (panels.length > 0) firstStopIn(panels[next % panels.length])?.focus()
  })
}
