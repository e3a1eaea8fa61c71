import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/**
 * Gives a test run a file to name as AURICLE_SKIP_LOG, and afterwards prints each notice in it once.
 * @param {(path: string) => Promise<number>} runTests
 * @returns {Promise<number>}
 */
export async function withSkipLog(runTests) {
  const folder = mkdtempSync(join(tmpdir(), 'auricle-'))
  const path = join(folder, 'skipped.txt')
  const code = await runTests(path)
  if (existsSync(path))
    console.log([...new Set(readFileSync(path, 'utf8').trim().split('\n'))].sort().join('\n'))
  rmSync(folder, { recursive: true })
  return code
}
