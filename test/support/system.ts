import { execFileSync, execSync } from 'node:child_process'
import { onTestFinished } from 'vitest'
import { shellWord } from '../../src/main/files/shell-word'

export const ON_WINDOWS = process.platform === 'win32'

/** Until the test ends, the code takes the branches that it has for that system. The files are still this one's. */
export function pretendPlatform(platform: NodeJS.Platform): void {
  const real = Object.getOwnPropertyDescriptor(process, 'platform')!
  Object.defineProperty(process, 'platform', { value: platform })
  onTestFinished(() => void Object.defineProperty(process, 'platform', real))
}

/** Runs a line in this system's shell, and returns what it prints. */
export function typed(command: string, cwd?: string): string {
  return execSync(command, { cwd, stdio: 'pipe', encoding: 'utf8' })
}

/** Runs the script of an FFmpeg export, as its user would. */
export function runScript(path: string, ...args: string[]): void {
  if (ON_WINDOWS) typed([path, ...args].map(shellWord).join(' '))
  else execFileSync('sh', [path, ...args], { stdio: 'pipe' })
}
