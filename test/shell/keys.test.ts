import { afterEach, expect, test, vi } from 'vitest'
import { nameOfKey } from '../../src/renderer/shell/shortcut'

afterEach(() => vi.unstubAllGlobals())

test.each([
  ['Caps Lock', 'Win32', 'B', 'KeyB', '', 'B'],
  ['Shift', 'Win32', 'B', 'KeyB', 'shift', 'Shift+B'],
  ['Space', 'Win32', ' ', 'Space', '', 'Space'],
  ['French M', 'Win32', 'm', 'Semicolon', '', 'M'],
  ["French comma, in M's place", 'Win32', ',', 'KeyM', '', ','],
  ['French 1', 'Win32', '&', 'Digit1', '', '1'],
  ['French 2', 'Win32', 'é', 'Digit2', 'ctrl', 'Mod+2'],
  ['US Shift and 1', 'Win32', '!', 'Digit1', 'shift', 'Shift+1'],
  ['the number pad', 'Win32', '1', 'Numpad1', '', '1'],
  ['Russian D', 'Win32', 'в', 'KeyD', '', 'D'],
  ['Russian ]', 'Win32', 'ъ', 'BracketRight', '', ']'],
  ['German ü', 'Win32', 'ü', 'BracketLeft', '', 'Ü'],
  ['German AltGr', 'Win32', ']', 'Digit9', 'ctrl alt', ']'],
  ['German AltGr', 'Linux', '[', 'Digit8', '', '['],
  ['French Option', 'MacIntel', '[', 'Digit5', 'alt shift', '['],
  ['Polish AltGr', 'Win32', 'ł', 'KeyL', 'ctrl alt', null],
  ["a menu's mnemonic", 'Win32', 'm', 'KeyM', 'alt', null],
  ['Command', 'MacIntel', 'z', 'KeyZ', 'meta shift', 'Mod+Shift+Z'],
  ['Control', 'MacIntel', 'b', 'KeyB', 'ctrl', null],
  ['the Windows key', 'Win32', 'd', 'KeyD', 'meta', null],
])('%s on %s', (_what, platform, key, code, held, name) => {
  vi.stubGlobal('navigator', { platform })
  const modifiers = ['ctrl', 'meta', 'alt', 'shift'].map((each) => [`${each}Key`, held.includes(each)])
  expect(nameOfKey({ key, code, ...Object.fromEntries(modifiers) })).toBe(name)
})
