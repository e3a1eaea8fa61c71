// npm run package [-- --installer]. Builds the desktop app for this system into dist/.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { parseArgs } from 'node:util'
import { build } from './lib/build-steps.js'
import { obtainElectron } from './lib/electron.js'
import { ensureAddon, ensureNpmPackages, hasAddon } from './lib/npm-packages.js'
import { ROOT, run, script, SetupError } from './lib/programs.js'

/** Fetched on first use, so that `npm ci` and installs from git do not pay for its hundreds of packages. */
const BUILDER = 'electron-builder@26.18.1'
const APP_FILES = [
  'out/main',
  'out/portaudio',
  'out/preload',
  'out/renderer',
  'out/cli/bundled-set.bin',
  'resources',
]
const HDF5_FILES = ['h5wasm/package.json', 'h5wasm/dist/node']
const KOFFI_FILES = ['koffi/package.json', 'koffi/index.cjs', 'koffi/src/koffi', '@koromix']
const ADDON_FOLDER = 'naudiodon/build/Release'

/**
 * On Linux the addon looks for PortAudio in the folder where it was compiled. Makes it look beside itself.
 * @param {string} addon
 * @returns {void}
 */
function makeRelocatable(addon) {
  const bytes = readFileSync(addon)
  const searchPath = /(?<=\0)\/[^\0]*\/build\/Release(?=\0)/.exec(bytes.toString('latin1'))
  if (!searchPath) throw new SetupError('The PortAudio addon has no library path where one was expected.')
  bytes.fill(0, searchPath.index, searchPath.index + searchPath[0].length).write('$ORIGIN', searchPath.index)
  writeFileSync(addon, bytes)
}

/**
 * Lays out only what the app needs when it runs, so that the builder has nothing to collect or rebuild.
 * @param {string} folder
 * @returns {void}
 */
function stage(folder) {
  const options = { recursive: true, dereference: true }
  for (const path of [...APP_FILES, 'packaging', 'LICENSE', 'out/NOTICES.md'])
    cpSync(join(ROOT, path), join(folder, path), options)
  const native = (hasAddon() ? readdirSync(join(ROOT, 'node_modules', ADDON_FOLDER)) : [])
    .filter((name) => /^naudiodon\.node$|portaudio.*\.(so\.2|dylib|dll)$/.test(name))
    .map((name) => join(ADDON_FOLDER, name))
  for (const path of [...HDF5_FILES, ...KOFFI_FILES, ...native])
    cpSync(join(ROOT, 'node_modules', path), join(folder, 'libraries', path), options)
  if (process.platform === 'linux' && hasAddon())
    makeRelocatable(join(folder, 'libraries', ADDON_FOLDER, 'naudiodon.node'))
  const { name, productName, version, description, license, type, main } = JSON.parse(
    readFileSync(join(ROOT, 'package.json'), 'utf8'),
  )
  const manifest = { name, productName, version, description, license, type, main }
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, desktopName: 'auricle.desktop' }))
  mkdirSync(join(folder, 'node_modules'))
}

await script(async () => {
  const { values } = parseArgs({ options: { installer: { type: 'boolean' } } })
  ensureNpmPackages()
  ensureAddon()
  const electron = await obtainElectron()
  if (!electron) throw new SetupError('Nothing was packaged, because there is no Electron.')
  await build(['notices'])
  if (!existsSync(join(ROOT, 'out/portaudio')))
    throw new SetupError('Nothing was packaged, because the app could not play.')

  // On macOS the executable is Electron.app/Contents/MacOS/Electron.
  const electronDist = process.platform === 'darwin' ? join(electron, '../../../..') : dirname(electron)
  const folder = mkdtempSync(join(tmpdir(), 'auricle-package-'))
  try {
    stage(folder)
    const config = JSON.parse(readFileSync(join(ROOT, 'packaging/electron-builder.json'), 'utf8'))
    config.electronDist = electronDist
    config.electronVersion = readFileSync(join(electronDist, 'version'), 'utf8').trim().replace(/^v/, '')
    config.directories.output = join(ROOT, 'dist')
    writeFileSync(join(folder, 'electron-builder.json'), JSON.stringify(config))
    const builder = ['electron-builder', '--publish', 'never', ...(values.installer ? [] : ['--dir'])]
    const args = ['exec', '--yes', '--prefer-offline', `--package=${BUILDER}`, '--', ...builder]
    return run('npm', args, { cwd: folder, shell: process.platform === 'win32' })
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
})
