// npm run check:windows [-- FILTER…]: the build, the command line and the unit tests, under Wine.
import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { withLock } from './lib/lock.js'
import { ROOT, run, script, SetupError } from './lib/programs.js'
import { withSkipLog } from './lib/skip-log.js'
import { DRIVE_C, prepareWine, runWindowsNode, windowsPath, WINE_FOLDER } from './lib/wine.js'
import { runUnitTests } from './lib/wine-tests.js'

// As under many a user's name, both paths have a space and a letter outside ASCII.
const COPY = join(DRIVE_C, 'Auricle é')
const TEMP = join(DRIVE_C, 'Temp ü')
const KEPT = ['node_modules', 'out']

/**
 * The working tree as it stands, uncommitted changes included.
 * @returns {void}
 */
function copyCheckout() {
  mkdirSync(COPY, { recursive: true })
  for (const name of readdirSync(COPY))
    if (!KEPT.includes(name)) rmSync(join(COPY, name), { recursive: true })
  const listing = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
    encoding: 'utf8',
  })
  for (const file of listing.split('\0'))
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(COPY, file))
}

/**
 * This system's npm fetches Windows' packages. No install script runs, so there is no Electron and no addon.
 * @returns {void}
 */
function ensureWindowsPackages() {
  const lock = readFileSync(join(COPY, 'package-lock.json'), 'utf8')
  const stamp = join(COPY, 'node_modules/.installed-from')
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return
  console.error('Installing the npm packages for Windows.')
  const args = ['ci', '--os=win32', '--cpu=x64', '--include=dev', '--include=optional', '--ignore-scripts']
  if (run('npm', [...args, '--no-audit', '--no-fund', '--prefix', COPY], { cwd: COPY }) !== 0)
    throw new SetupError('The npm packages for Windows could not be installed: see the messages above.')
  writeFileSync(stamp, lock)
}

/**
 * @param {string[]} args
 * @param {string} cwd
 * @returns {Promise<void>}
 */
async function mustRun(args, cwd) {
  if ((await runWindowsNode(args, cwd)) !== 0) throw new SetupError(`Under Wine, "${args.join(' ')}" failed.`)
}

/**
 * The later commands read what the first wrote.
 * @returns {Promise<void>}
 */
async function runCommands() {
  for (const args of [
    ['personalize', '--stage', 'cues', '-o', 'Zoë 100%.sofa'],
    ['info', 'Zoë 100%.sofa'],
    ['render', '--demo', '--hrtf', 'Zoë 100%.sofa', '-o', 'Zoë binaural.wav'],
  ]) {
    console.log(`\n> auricle ${args.join(' ')}`)
    await mustRun([windowsPath(join(COPY, 'bin/auricle.js')), ...args], TEMP)
  }
}

await script(async () => {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new SetupError('This check runs Wine, on x86-64 Linux. On Windows itself, run "npm test".')
  return withLock(join(WINE_FOLDER, 'lock'), async () => {
    prepareWine()
    copyCheckout()
    ensureWindowsPackages()
    rmSync(TEMP, { recursive: true, force: true })
    mkdirSync(TEMP)
    await mustRun(['scripts/build.js', '--if-stale'], COPY)
    await runCommands()
    return withSkipLog((skipLog) => {
      const env = {
        AURICLE_SKIP_LOG: windowsPath(skipLog),
        AURICLE_REFERENCE: windowsPath(resolve(ROOT, process.env.AURICLE_REFERENCE || '../shared')),
        AURICLE_REQUIRE_PROGRAMS: '',
      }
      return runUnitTests(process.argv.slice(2), { checkout: COPY, temp: TEMP, env })
    })
  })
})
