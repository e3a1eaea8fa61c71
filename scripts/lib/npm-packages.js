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
export function hasAddon() {
  return existsSync(join(ROOT, 'node_modules/naudiodon/build/Release/naudiodon.node'))
}

/**
 * npm drops an optional package whose addon fails to build, and with it the libraries that it ships.
 * @returns {void}
 */
export function restoreNaudiodon() {
  if (existsSync(join(ROOT, 'node_modules/naudiodon')) || isLinked(ROOT)) return
  console.error('The PortAudio addon did not build, so Auricle will call its library directly.')
  const keepAll = ['--no-save', '--include=dev', '--include=optional']
  npm(['install', '--ignore-scripts', '--prefer-offline', '--no-audit', ...keepAll], ROOT)
}

/**
 * Builds the addon if that was left undone and there is now a compiler. Playback does not need it.
 * @returns {void}
 */
export function ensureAddon() {
  // Its binding.gyp does not link in a folder whose path has a space.
  if (hasAddon() || isLinked(ROOT) || ROOT.includes(' ') || !onPath('g++') || !onPath('make')) return
  console.error('Compiling the PortAudio addon.')
  if (existsSync(join(ROOT, 'node_modules/naudiodon'))) npm(['rebuild', 'naudiodon'], ROOT)
  else npm(['install', '--no-save', '--include=dev', '--include=optional'], ROOT)
}
