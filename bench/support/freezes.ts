import { spawn, spawnSync } from 'node:child_process'
import { availableParallelism } from 'node:os'
import { afterFile } from '../../test/support/cleanup'
import { endProcess } from '../../test/support/processes'

const SHORTEST_MS = 15
const TOP_PRIORITY = '90'

/** On the clock of `Date.now()`. */
export interface Freeze {
  atMs: number
  lengthMs: number
}

/** It raises its own priority: Node starting up at that priority would itself stop the sound. */
const SLEEPER = `
  require('node:child_process').execFileSync('chrt', ['--fifo', '--pid', '${TOP_PRIORITY}', String(process.pid)])
  const cell = new Int32Array(new SharedArrayBuffer(4))
  for (let lastMs = Date.now(); ; lastMs = Date.now()) {
    Atomics.wait(cell, 0, 0, 2)
    const lengthMs = Date.now() - lastMs - 2
    if (lengthMs >= ${SHORTEST_MS}) require('node:fs').writeSync(1, JSON.stringify({ atMs: lastMs, lengthMs }) + '\\n')
  }`

/**
 * Finds the moments at which a core ran nothing of ours at all, as when a hypervisor takes it away: on each core a
 * process does nothing but sleep, at a priority above the sound's. Null where this user may not ask for that.
 */
export function watchFreezes(): { stop(): Promise<Freeze[]> } | null {
  if (spawnSync('chrt', ['--fifo', TOP_PRIORITY, 'true']).status !== 0) return null
  const sleepers = Array.from({ length: availableParallelism() }, (_, core) => {
    const args = ['-c', String(core), process.execPath, '-e', SLEEPER]
    const sleeper = { child: spawn('taskset', args, { stdio: ['ignore', 'pipe', 'ignore'] }), lines: '' }
    sleeper.child.stdout.on('data', (chunk: Buffer) => (sleeper.lines += chunk.toString()))
    afterFile(() => endProcess(sleeper.child))
    return sleeper
  })
  return {
    async stop() {
      await Promise.all(sleepers.map(({ child }) => endProcess(child)))
      const all = sleepers
        .flatMap(({ lines }) => lines.split('\n').filter(Boolean))
        .map((line) => JSON.parse(line) as Freeze)
        .sort((a, b) => b.lengthMs - a.lengthMs)
      // Cores that stop together are one freeze.
      const overlap = (a: Freeze, b: Freeze): boolean =>
        a.atMs < b.atMs + b.lengthMs && b.atMs < a.atMs + a.lengthMs
      return all.filter((freeze, index) => !all.slice(0, index).some((longer) => overlap(freeze, longer)))
    },
  }
}
