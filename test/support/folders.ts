import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterFile } from './cleanup'

/** A new empty folder, removed when the test file ends, or on Windows when the run does. */
export function tempFolder(): string {
  const runFolder = process.env.AURICLE_RUN_FOLDER
  const folder = realpathSync(mkdtempSync(join(runFolder ?? tmpdir(), 'auricle-')))
  if (!runFolder) afterFile(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))
  return folder
}
