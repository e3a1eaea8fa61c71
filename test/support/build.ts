import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { ROOT } from '../../scripts/lib/programs.js'

const builds = new Map<string, Promise<unknown>>()

/** Brings one part of `out/` up to date, at most once for each test file. */
export async function built(step: 'cli' | 'studio'): Promise<void> {
  if (!builds.has(step))
    builds.set(
      step,
      promisify(execFile)(process.execPath, [join(ROOT, 'scripts/build.js'), '--if-stale', step]),
    )
  await builds.get(step)
}
