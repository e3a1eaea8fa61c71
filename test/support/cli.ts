import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { ROOT } from '../../scripts/lib/programs.js'
import { built } from './build'
import { afterFile } from './cleanup'

export interface CliResult {
  /** -1 if a signal ended the command. */
  code: number
  stdout: string
  stderr: string
}

/** Runs the built command line under plain Node, building it first if the source has changed. */
export async function auricle(
  args: string[],
  options: { cwd?: string; input?: string; env?: NodeJS.ProcessEnv } = {},
): Promise<CliResult> {
  await built('cli')
  const child = spawn(process.execPath, [join(ROOT, 'bin/auricle.js'), ...args], {
    cwd: options.cwd,
    env: { ...process.env, ...options.env },
  })
  afterFile(() => child.kill('SIGKILL'))
  // A command may end without reading its input.
  child.stdin.on('error', () => {}).end(options.input)
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ])
  return { code: code ?? -1, stdout, stderr }
}
