// Windows' own Node, run under Wine in a prefix that is kept between runs.
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, relative, resolve } from 'node:path'
import { cachePath, onPath, run, runLasting, SetupError } from './programs.js'
import { ensureSystemPackages, missingPackages } from './system-packages.js'

export const WINE_FOLDER = resolve(process.env.AURICLE_WINE_FOLDER || cachePath('wine'))
const PREFIX = join(WINE_FOLDER, 'prefix')
export const DRIVE_C = join(PREFIX, 'drive_c')
const NODE_FOLDER = join(WINE_FOLDER, 'node')
const NODE_SPEC = 'nodejs=20.20'
const LONGEST_SILENCE_MS = 600_000
const ATTEMPTS = 3

/**
 * @param {string} path
 * @returns {string}
 */
export function windowsPath(path) {
  const onC = relative(DRIVE_C, path)
  return (onC.startsWith('..') ? `Z:${resolve(path)}` : `C:/${onC}`).replaceAll('/', '\\')
}

/** @returns {NodeJS.ProcessEnv} */
function wineEnvironment() {
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_|DISPLAY$/i.test(name))
  return {
    ...Object.fromEntries(inherited),
    // Wine decodes file names by the locale.
    LC_ALL: 'C.UTF-8',
    WINEPREFIX: PREFIX,
    WINEPATH: [windowsPath(NODE_FOLDER), process.env.WINEPATH].filter(Boolean).join(';'),
    WINEDEBUG: '-all',
    // No offer to install .NET or a browser, and no entries in the desktop's menus.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  }
}

/**
 * @param {string} program
 * @param {string[]} args
 * @returns {void}
 */
function setUpWith(program, ...args) {
  if (run(program, args, { cwd: WINE_FOLDER, env: wineEnvironment(), stdio: ['ignore', 2, 2] }) !== 0)
    throw new SetupError(`"${program} ${args.join(' ')}" failed: see the messages above.`)
}

/** @returns {void} */
function ensureNode() {
  if (existsSync(join(NODE_FOLDER, 'node.exe'))) return
  if (!onPath('micromamba'))
    throw new SetupError(
      `Node for Windows is missing. Install micromamba, which fetches it from conda-forge, or put node.exe in ${NODE_FOLDER}.`,
    )
  console.error('Taking Node for Windows from conda-forge.')
  rmSync(NODE_FOLDER, { recursive: true, force: true })
  const source = ['--platform', 'win-64', '--override-channels', '-c', 'conda-forge']
  setUpWith('micromamba', 'create', '-y', '-q', '-p', NODE_FOLDER, ...source, NODE_SPEC)
}

/**
 * The bundler takes its random numbers from bcryptprimitives.dll, which Wine 8 lacks. This one only forwards the call.
 * @returns {void}
 */
function ensureRandomLibrary() {
  const library = join(DRIVE_C, 'windows/system32/bcryptprimitives.dll')
  if (existsSync(library)) return
  writeFileSync(join(WINE_FOLDER, 'random.def'), 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n')
  setUpWith('x86_64-w64-mingw32-as', '-o', 'empty.o', '/dev/null')
  setUpWith('x86_64-w64-mingw32-ld', '--shared', '-e', '0', '-o', library, 'empty.o', 'random.def')
}

/**
 * Gets Wine, a prefix that passes for Windows 10, and Node.
 * @returns {void}
 */
export function prepareWine() {
  ensureSystemPackages(['wine'])
  const missing = missingPackages(['wine'])
  if (missing.length > 0) throw new SetupError(`The check cannot run without ${missing.join(' and ')}.`)
  ensureNode()
  const stamp = join(PREFIX, '.ready')
  if (!existsSync(stamp)) {
    console.error(`Making a Wine prefix in ${PREFIX}.`)
    mkdirSync(PREFIX, { recursive: true })
    setUpWith('wine', 'wineboot', '-i')
    setUpWith('wine', 'winecfg', '-v', 'win10')
    writeFileSync(stamp, '')
  }
  ensureRandomLibrary()
}

/**
 * Shows what Node prints. That goes through a file, since it cannot write to a Unix pipe.
 * @param {string[]} args
 * @param {string} cwd
 * @param {NodeJS.ProcessEnv} env
 * @returns {Promise<number | null>} Null if Wine's server crashed, after which its programs wait for ever.
 */
async function runOnce(args, cwd, env) {
  const path = join(WINE_FOLDER, 'output.log')
  const [writer, reader] = [openSync(path, 'w'), openSync(path, 'r')]
  const stop = new AbortController()
  let heardAt = Date.now()
  const follow = () => {
    const bytes = readFileSync(reader)
    if (bytes.length > 0) heardAt = Date.now()
    process.stdout.write(bytes)
    // A server that something else started says so elsewhere.
    if (bytes.includes('wineserver crashed') || Date.now() - heardAt > LONGEST_SILENCE_MS) stop.abort()
  }
  const timer = setInterval(follow, 200)
  try {
    const code = await runLasting('wine', [join(NODE_FOLDER, 'node.exe'), ...args], {
      cwd,
      env: { ...wineEnvironment(), ...env },
      stdio: ['ignore', writer, writer],
      signal: stop.signal,
      killSignal: 'SIGKILL',
    })
    follow()
    return stop.signal.aborted ? null : code
  } catch (error) {
    if (stop.signal.aborted) return null
    throw error
  } finally {
    clearInterval(timer)
    closeSync(writer)
    closeSync(reader)
  }
}

/**
 * Runs Node under Wine and gives its exit code. It is run again only if Wine itself broke down.
 * @param {string[]} args
 * @param {string} cwd
 * @param {NodeJS.ProcessEnv} [env]
 * @returns {Promise<number>}
 */
export async function runWindowsNode(args, cwd, env = {}) {
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const code = await runOnce(args, cwd, env)
    if (code !== null) return code
    console.error(`Wine crashed or hung, in attempt ${attempt} of ${ATTEMPTS}.`)
  }
  throw new SetupError('Wine could not finish this step.')
}
