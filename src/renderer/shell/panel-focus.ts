const STOPS = 'button, input:not([type=radio]:not(:checked)), select, [tabindex]:not([role=term])'

function firstStopIn(panel: Element): HTMLElement | undefined {
  return [...panel.querySelectorAll<HTMLElement>(STOPS)].find(
    (stop) =>
      stop.tabIndex >= 0 &&
      !stop.matches(':disabled') &&
      stop.checkVisibility() &&
      !stop.closest('[aria-hidden=true]'),
  )
}

/** Goes to the first control of the next panel, or of the one before. Shape has about 100 stops for Tab. */
export function focusPanel(step: 1 | -1): void {
  const focused = document.activeElement
  // Dialogs and popovers lie outside the shell, and keep the focus.
  if (focused !== document.body && !focused?.closest('#app')) return
  const panels = [...document.querySelectorAll('#app :is(header, section):not(section *)')].filter(
    firstStopIn,
  )
  if (step < 0) panels.reverse()
  const next = panels.findIndex((panel) => panel.contains(focused)) + 1
  if (panels.length > 0) firstStopIn(panels[next % panels.length])?.focus()
}
