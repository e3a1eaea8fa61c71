import { existsSync, lstatSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { onPath, ROOT, run, SetupError } from './programs.js'

/**
 * @param {string[]} args
 * @param {string} root
 * @returns {number}
 */
function npm(args, root) {
  return run('npm', args, { cwd: root, shell: process.platform === 'win32' })
}

/**
 * @param {string} root
 * @returns {boolean}
 */
function isLinked(root) {
  return lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink() ?? false
}

/**
 * The required packages of the lock file that are absent or at another version.
 * @param {string} root
 * @returns {string[]}
 */
export function outdatedPackages(root) {
  /** @type {Record<string, {version?: string, optional?: boolean, devOptional?: boolean}>} */
  const locked = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8')).packages
  return Object.entries(locked)
    .filter(([path, { version, optional, devOptional }]) => {
      if (path === '') return false
      const manifest = join(root, path, 'package.json')
      if (!existsSync(manifest)) return !optional && !devOptional
      return JSON.parse(readFileSync(manifest, 'utf8')).version !== version
    })
    .map(([path]) => path.replace(/^.*node_modules\//, ''))
}

/**
 * A linked node_modules belongs to another checkout, and `npm ci` would empty it, so it is left alone.
 * @param {string} [root]
 * @returns {void}
 */
export function ensureNpmPackages(root = ROOT) {
  const outdated = outdatedPackages(root)
  if (outdated.length === 0) return
  if (isLinked(root)) {
    console.error(
      `node_modules is a link and differs from the lock file in ${outdated.slice(0, 3).join(', ')}: run "npm ci" where it points.`,
    )
    return
  }
  console.error('Installing the npm packages.')
  if (npm(['ci', '--include=dev', '--include=optional'], root) !== 0)
    throw new SetupError('The npm packages could not be installed: see the messages above.')
}

/** @returns {boolean} */
export function hasPortAudio() {
  return existsSync(join(ROOT, 'node_modules/naudiodon/build/Release/naudiodon.node'))
}

/**
 * npm drops an optional addon that fails to compile, so try again once there is a compiler.
 * @returns {void}
 */
export function ensurePortAudio() {
  if (hasPortAudio()) return
  if (!isLinked(ROOT) && onPath('g++') && onPath('make')) {
    console.error('Compiling the PortAudio addon.')
    if (existsSync(join(ROOT, 'node_modules/naudiodon'))) npm(['rebuild', 'naudiodon'], ROOT)
    else npm(['install', '--no-save', '--include=dev', '--include=optional'], ROOT)
  }
  if (!hasPortAudio())
    console.error(
      'The PortAudio addon is not compiled, so everything works but playback. Install a C++ compiler and Python, then run "npm ci".',
    )
}
