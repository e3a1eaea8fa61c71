// Keys are named as the table of commands names them: `D`, `Shift+1`, `]`, `Mod+Shift+O`.

type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>

const BRACKETS: Partial<Record<string, string>> = { BracketLeft: '[', BracketRight: ']' }
const OTHER_SCRIPT = /^(?!\p{Script=Latin})[\p{L}\p{M}]+$/u
const PUNCTUATION = /^[\p{P}\p{S}]$/u

function isMac(): boolean {
  return navigator.platform.startsWith('Mac')
}

/** How a hint writes a key on this system. */
export function shortcutOf(key: string): string {
  if (!isMac()) return key.replace('Mod+', 'Ctrl+')
  return `${key.includes('Shift+') ? '⇧' : ''}${key.replace('Shift+', '').replace('Mod+', '⌘')}`
}

/**
 * Null if no command could have this key. Letters and punctuation go by what they type, whatever the layout needs
 * for it. Digits go by their place, as do the keys of a script that has no Latin letters.
 */
export function nameOfKey({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyPress): string | null {
  // Option on macOS, and AltGr, which Windows reports as Control and Alt.
  if (altKey) return PUNCTUATION.test(key) && !metaKey ? key : null
  if (isMac() ? ctrlKey : metaKey) return null
  const mod = ctrlKey || metaKey ? 'Mod+' : ''
  // Linux reports AltGr as no modifier at all, and puts brackets on digits.
  if (key === '[' || key === ']') return mod + key
  const place = /^(?:Digit|Key)(.)$/.exec(code)?.[1] ?? BRACKETS[code]
  const name = place && (code.startsWith('Digit') || OTHER_SCRIPT.test(key)) ? place : key
  if (name === key && PUNCTUATION.test(key)) return mod + key
  return `${mod}${shiftKey ? 'Shift+' : ''}${name === ' ' ? 'Space' : name.toUpperCase()}`
}
