import { linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

/**
 * @param {unknown} error
 * @returns {string | undefined}
 */
function codeOf(error) {
  return /** @type {NodeJS.ErrnoException} */ (error).code
}

/**
 * @param {string} path
 * @returns {boolean}
 */
function isAbandoned(path) {
  try {
    process.kill(Number(readFileSync(path, 'utf8')), 0)
    return false
  } catch (error) {
    return codeOf(error) === 'ESRCH'
  }
}

/**
 * Runs `work` in one process at a time. A lock whose holder has died is taken over.
 * @template T
 * @param {string} path
 * @param {() => T | Promise<T>} work
 * @returns {Promise<T>}
 */
export async function withLock(path, work) {
  mkdirSync(dirname(path), { recursive: true })
  // Linked into place, so that nobody ever reads a lock with no process id in it.
  const claim = `${path}.${process.pid}`
  writeFileSync(claim, String(process.pid))
  for (;;) {
    try {
      linkSync(claim, path)
      break
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error
      if (isAbandoned(path)) rmSync(path, { force: true })
      else await sleep(100)
    }
  }
  try {
    return await work()
  } finally {
    rmSync(claim, { force: true })
    rmSync(path, { force: true })
  }
}
