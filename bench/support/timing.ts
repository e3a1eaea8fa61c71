import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { ROOT } from '../../scripts/lib/programs.js'

export interface Cost {
  /** User and system, over all threads. */
  cpuSeconds: number
  wallSeconds: number
}

export interface ProcessCost extends Cost {
  /** Resident. */
  peakMiB: number
}

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/**
 * Runs each contender once a round, and gives the median of each figure that it returns. The order turns from
 * round to round, so that a change in the machine's load falls on all alike.
 */
export async function interleave<Name extends string, Figures extends object>(
  rounds: number,
  contenders: Record<Name, () => Figures | Promise<Figures>>,
): Promise<Record<Name, Figures>> {
  const names = Object.keys(contenders) as Name[]
  const results = names.map((): Record<string, number>[] => [])
  for (let round = 0; round < rounds; round++)
    for (const place of names.keys()) {
      const index = (place + round) % names.length
      results[index].push((await contenders[names[index]]()) as Record<string, number>)
    }
  const medians = results.map((runs) =>
    Object.fromEntries(Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))])),
  )
  return Object.fromEntries(names.map((name, index) => [name, medians[index]])) as Record<Name, Figures>
}

/** Times work in this process. Run it once beforehand, unless compiling is meant to count. */
export async function timeCall(work: () => unknown): Promise<Cost> {
  const [cpuBefore, startMs] = [process.cpuUsage(), performance.now()]
  await work()
  const { user, system } = process.cpuUsage(cpuBefore)
  return { cpuSeconds: (user + system) / 1e6, wallSeconds: (performance.now() - startMs) / 1000 }
}

/** Times a whole process with GNU time. Throws if it fails. */
export function timeProcess(command: string, args: readonly string[]): ProcessCost {
  const { status, stderr, error } = spawnSync('time', ['-f', '\n%U %S %e %M', command, ...args], {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  })
  if (error) throw new Error('GNU time did not run: install the package "time".', { cause: error })
  if (status !== 0) throw new Error(`${command} failed:\n${stderr}`)
  const [user, system, wallSeconds, peakKiB] = stderr.trim().split(/\s/).slice(-4).map(Number)
  return { cpuSeconds: user + system, wallSeconds, peakMiB: peakKiB / 1024 }
}

export function timeAuricle(args: readonly string[]): ProcessCost {
  return timeProcess(process.execPath, [join(ROOT, 'bin/auricle.js'), ...args])
}

/** Says so when a peer is missing, since its rows will be. */
export function hasPeer(command: string): boolean {
  const found = spawnSync('which', [command]).status === 0
  if (!found) console.error(`${command} is not installed, so nothing is compared with it.`)
  return found
}
