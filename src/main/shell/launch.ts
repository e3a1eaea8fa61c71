// What the desktop hands to the studio when it starts it.
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Homebrew's on Apple Silicon and on Intel, and MacPorts'. */
const MAC_PROGRAM_FOLDERS = ['/opt/homebrew/bin', '/usr/local/bin', '/opt/local/bin']

/** Finder and the Dock give an app only the system's own folders, so FFmpeg would not be found. */
export function macSearchPath(given = '/usr/bin:/bin'): string {
  return [...new Set([...given.split(':'), ...MAC_PROGRAM_FOLDERS])].join(':')
}

/** A Linux file manager may pass a URL. */
function pathOf(operand: string): string {
  try {
    return fileURLToPath(operand)
  } catch {
    return resolve(operand)
  }
}

/** When Electron runs a folder or a script, that is the first argument which is no switch. */
export function filesOnCommandLine(argv: readonly string[], isPackaged: boolean): string[] {
  const operands = argv.slice(1).filter((argument) => !argument.startsWith('-'))
  return operands.slice(isPackaged ? 0 : 1).map(pathOf)
}
