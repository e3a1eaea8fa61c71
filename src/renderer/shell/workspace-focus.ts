import { watch } from 'vue'
import { useBlindWorkspace } from './blind'
import { onWindowEvent } from './window-events'

function focusTab(selector: string): void {
  document.querySelector<HTMLElement>(`[aria-label=Workspaces] > ${selector}`)?.focus()
}

/** Ctrl and a digit go to a workspace, whose tab opens on focus. The end of a blind run returns the focus to its tab. */
export function useWorkspaceFocus(): void {
  const blind = useBlindWorkspace()
  onWindowEvent('keydown', ({ code, ctrlKey, metaKey, altKey }) => {
    const digit = /^Digit(\d)$/.exec(code)?.[1]
    if (digit && (ctrlKey || metaKey) && !altKey && !blind.value) focusTab(`:nth-child(${digit})`)
  })
  watch(
    blind,
    (now) => {
      if (now === null && document.activeElement === document.body) focusTab('[aria-selected=true]')
    },
    { flush: 'post' },
  )
}
