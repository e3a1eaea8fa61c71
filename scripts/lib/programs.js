import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { homedir } from 'node:os'
import { delimiter, join, resolve } from 'node:path'

export const ROOT = resolve(import.meta.dirname, '../..')

/** A set-up step that cannot be done. The message is for the user. */
export class SetupError extends Error {}

/**
 * Where a download is kept, outside any checkout.
 * @param {string} name
 * @returns {string}
 */
export function cachePath(name) {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'auricle', name)
}

/** @returns {boolean} */
export function isRoot() {
  return process.getuid?.() === 0
}

/**
 * @param {string} program
 * @returns {boolean}
 */
export function onPath(program) {
  const file = process.platform === 'win32' ? `${program}.exe` : program
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, file)))
}

/**
 * Runs a program in the checkout, on this terminal, and gives its exit code.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {number}
 */
export function run(program, args, options = {}) {
  return spawnSync(program, args, { cwd: ROOT, stdio: 'inherit', ...options }).status ?? 1
}

/**
 * Windows can only end a process, and throws when asked to send it SIGHUP or SIGBREAK.
 * @param {import('node:child_process').ChildProcess} child
 * @param {NodeJS.Signals} signal
 * @returns {void}
 */
export function passOnSignal(child, signal) {
  child.kill(process.platform === 'win32' ? 'SIGTERM' : signal)
}

/**
 * Runs a program that may last, and passes on a request to stop so that it is not left behind.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>}
 */
export async function runLasting(program, args, options = {}) {
  const child = spawn(program, args, { cwd: ROOT, stdio: 'inherit', ...options })
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP']
  const listener = (/** @type {NodeJS.Signals} */ signal) => passOnSignal(child, signal)
  for (const signal of signals) process.on(signal, listener)
  const [code] = await once(child, 'exit')
  for (const signal of signals) process.off(signal, listener)
  return code ?? 1
}

/**
 * The same for a Node script.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {Promise<number>}
 */
export function runNode(args, options) {
  return runLasting(process.execPath, args, options)
}

/**
 * Runs a script's body, which gives the exit code. A SetupError is shown without a stack trace.
 * @param {() => Promise<number>} body
 * @returns {Promise<void>}
 */
export async function script(body) {
  try {
    process.exitCode = await body()
  } catch (error) {
    if (!(error instanceof SetupError)) throw error
    console.error(error.message)
    process.exitCode = 1
  }
}
