import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Windows will not remove a folder with an open file in it, so there the tests' folders go when their workers have ended. */
export function setup() {
  if (process.platform !== 'win32') return
  const folder = (process.env.AURICLE_RUN_FOLDER = mkdtempSync(join(tmpdir(), 'auricle-')))
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
}
