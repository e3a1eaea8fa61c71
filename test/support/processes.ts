import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'

/** Asks a process to end, waits for it, and kills it if it has not gone in three seconds. */
export async function endProcess(child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null || child.pid === undefined) return
  const ended = once(child, 'exit')
  const timer = setTimeout(() => child.kill('SIGKILL'), 3000)
  child.kill()
  await ended
  clearTimeout(timer)
}
