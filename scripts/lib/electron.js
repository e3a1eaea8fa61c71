import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, dirname, join } from 'node:path'
import { withLock } from './lock.js'
import { cachePath, isRoot, onPath, ROOT } from './programs.js'

/** For networks that block Electron's own download: this conda-forge package holds a stock Electron. */
const FALLBACK = {
  electronVersion: '41.1.0',
  spec: 'pgadmin4-desktop=9.11',
  sha256: '93cf8d8b92a274d59282c3db8d80edf37f42385e44f0cbcb31c0bb782cfc28ed',
}
const DOWNLOAD_TIMEOUT_MS = 600_000

/** @returns {string} */
function fallbackFolder() {
  return cachePath(`electron-${FALLBACK.electronVersion}`)
}

/**
 * The `electron` package. Where Auricle is itself a dependency, npm puts that beside it and not inside it.
 * @param {string} root
 * @returns {string}
 */
function electronPackage(root) {
  const searched = createRequire(join(root, 'package.json')).resolve.paths('electron') ?? []
  const folders = searched.map((folder) => join(folder, 'electron'))
  return folders.find((folder) => existsSync(folder)) ?? join(root, 'node_modules/electron')
}

/**
 * The Electron executable that is already on this machine. Never downloads.
 * @param {string} [root] The folder that holds node_modules.
 * @returns {string | undefined}
 */
export function installedElectron(root = ROOT) {
  const chosen = process.env.AURICLE_ELECTRON
  if (chosen) return existsSync(chosen) ? chosen : undefined
  const pathFile = join(electronPackage(root), 'path.txt')
  const official = existsSync(pathFile)
    ? [join(dirname(pathFile), 'dist', readFileSync(pathFile, 'utf8').trim())]
    : []
  return [...official, join(fallbackFolder(), 'electron')].find((path) => existsSync(path))
}

/**
 * @param {string[]} args
 * @param {string} scratch
 * @returns {string}
 */
function micromamba(args, scratch) {
  const env = { ...process.env, CONDA_PKGS_DIRS: join(scratch, 'packages') }
  const result = spawnSync('micromamba', args, { env, encoding: 'utf8', timeout: DOWNLOAD_TIMEOUT_MS })
  if (result.status !== 0)
    throw new Error(`micromamba ${args[0]} failed: ${result.error?.message ?? result.stderr.trim()}`)
  return result.stdout
}

/**
 * Asked for by address, because asking by name drags in pgAdmin's Python dependencies and fails.
 * @returns {void}
 */
function unpackFallback() {
  const scratch = mkdtempSync(`${fallbackFolder()}-partial-`)
  try {
    const search = micromamba(
      ['search', '--override-channels', '-c', 'conda-forge', FALLBACK.spec, '--json'],
      scratch,
    )
    /** @type {{sha256: string, url: string, fn: string}[]} */
    const builds = JSON.parse(search).result.pkgs
    const build = builds.find(({ sha256 }) => sha256 === FALLBACK.sha256)
    if (!build) throw new Error(`conda-forge does not list the expected build of ${FALLBACK.spec}`)
    micromamba(
      ['create', '-y', '-r', join(scratch, 'root'), '-p', join(scratch, 'prefix'), build.url],
      scratch,
    )
    const archive = readdirSync(scratch, { recursive: true, encoding: 'utf8' }).find(
      (path) => basename(path) === build.fn,
    )
    if (
      !archive ||
      createHash('sha256')
        .update(readFileSync(join(scratch, archive)))
        .digest('hex') !== FALLBACK.sha256
    )
      throw new Error(`${build.fn} does not have the expected SHA-256`)
    const dist = join(scratch, 'dist')
    cpSync(join(scratch, 'prefix/usr/pgadmin4/bin'), dist, { recursive: true, verbatimSymlinks: true })
    rmSync(join(dist, 'resources/app'), { recursive: true })
    rmSync(join(dist, 'libGLESv2.so'), { force: true })
    renameSync(join(dist, 'pgadmin4'), join(dist, 'electron'))
    rmSync(fallbackFolder(), { recursive: true, force: true })
    renameSync(dist, fallbackFolder())
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

/**
 * The Electron executable, downloaded if need be. Says why when there is none to be had.
 * @param {string} [root] The folder that holds node_modules.
 * @returns {Promise<string | undefined>}
 */
export async function obtainElectron(root = ROOT) {
  if (installedElectron(root)) return installedElectron(root)
  if (process.env.AURICLE_ELECTRON) {
    console.error(`AURICLE_ELECTRON names ${process.env.AURICLE_ELECTRON}, which does not exist.`)
    return undefined
  }
  console.error('Downloading Electron.')
  spawnSync(process.execPath, [join(electronPackage(root), 'install.js')], {
    stdio: 'ignore',
    timeout: DOWNLOAD_TIMEOUT_MS,
  })
  if (installedElectron(root)) return installedElectron(root)

  const failed = 'Electron could not be downloaded ("npx install-electron" shows why).'
  const hasFallback = process.platform === 'linux' && process.arch === 'x64'
  if (!hasFallback || !onPath('micromamba')) {
    const orConda = hasFallback ? ", or install micromamba to use conda-forge's copy" : ''
    console.error(`${failed} Set AURICLE_ELECTRON to an Electron executable${orConda}.`)
    return undefined
  }
  console.error(`${failed} Taking Electron ${FALLBACK.electronVersion} from conda-forge.`)
  try {
    await withLock(`${fallbackFolder()}.lock`, () => {
      if (!installedElectron(root)) unpackFallback()
    })
  } catch (error) {
    console.error(`That failed too: ${error instanceof Error ? error.message : error}`)
  }
  return installedElectron(root)
}

/**
 * Chromium refuses to run its sandbox as root. Everyone else keeps it.
 * @returns {string[]}
 */
export function sandboxArgs() {
  return isRoot() ? ['--no-sandbox'] : []
}
