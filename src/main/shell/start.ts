// The studio's entry. It is small, so that the workers load on other cores while the rest of main does.
import * as modules from 'node:module'
import { join } from 'node:path'
import type { Worker } from 'node:worker_threads'
import { app } from 'electron'
import spawnExports from '../workers/export-worker?nodeWorker'
import spawnFilters from '../workers/filter-worker?nodeWorker'
import spawnJobs from '../workers/job-worker?nodeWorker'
import { filesOnCommandLine, macSearchPath } from './launch'

/** Electron's Node has these. The types are those of Node 20, which has not. */
const { enableCompileCache, flushCompileCache } = modules as unknown as {
  enableCompileCache(folder: string): void
  flushCompileCache(): void
}

function startedEarly(spawn: (options: object) => Worker): () => Worker {
  const early = [spawn({})]
  return () => early.pop() ?? spawn({})
}

// One studio for each user: two would share the recovery copy and fight over the device.
const files = filesOnCommandLine(process.argv, app.isPackaged)
if (app.requestSingleInstanceLock(files)) {
  // Each worker takes a copy of the environment as it starts.
  if (process.platform === 'darwin') process.env.PATH = macSearchPath(process.env.PATH)
  enableCompileCache((process.env.NODE_COMPILE_CACHE = join(app.getPath('userData'), 'Code Cache', 'node')))
  const [filters, jobs] = [startedEarly(spawnFilters), startedEarly(spawnJobs)]
  const { run } = await import('./main')
  void run(files, { filters, jobs, exports: () => spawnExports({}) })
  flushCompileCache()
} else app.quit()
