/** How a hint writes a key that is pressed with Control, or on macOS with Command. */
export function shortcutOf(key: string | number): string {
  return navigator.platform.startsWith('Mac') ? `⌘${key}` : `Ctrl+${key}`
}
