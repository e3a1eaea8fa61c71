import type { ShallowRef } from 'vue'
import { useKeys } from '../../trial/use-keys'

const STEPS: Partial<Record<string, number>> = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }

/** Arrows move among the `.choice` buttons, starting in the middle. A key presses the one that names it. */
export function useChoiceKeys(root: Readonly<ShallowRef<HTMLElement | null>>): void {
  useKeys((key) => {
    const buttons = [...(root.value?.querySelectorAll<HTMLElement>('.choice') ?? [])]
    const step = STEPS[key]
    if (step) {
      const at = buttons.findIndex((button) => button === document.activeElement)
      buttons[at < 0 ? Math.floor((buttons.length - 1) / 2) : at + step]?.focus()
      return true
    }
    const named = buttons.find((button) => button.ariaKeyShortcuts?.toLowerCase() === key)
    named?.click()
    return named !== undefined
  })
}
