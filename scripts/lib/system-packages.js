import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync } from 'node:fs'
import { isRoot, onPath, run } from './programs.js'

/** @typedef {'compiler' | 'window' | 'playback' | 'display' | 'recording' | 'jack' | 'ffmpeg' | 'libmysofa' | 'ncdump' | 'pipewire' | 'fconvolver' | 'benchmarks' | 'wine'} Purpose */

/**
 * For each purpose, Debian's packages and the program or library that shows each to be there.
 * @type {Record<Purpose, Record<string, string>>}
 */
const PACKAGES = {
  compiler: { 'g++': 'g++', make: 'make', python3: 'python3' },
  window: {
    'libgtk-3-0': 'libgtk-3.so.0',
    libnss3: 'libnss3.so',
    libgbm1: 'libgbm.so.1',
    libxss1: 'libXss.so.1',
    libasound2: 'libasound.so.2',
  },
  playback: { libasound2: 'libasound.so.2', 'libasound2-plugins': 'alsa-lib/libasound_module_pcm_pulse.so' },
  display: { xvfb: 'Xvfb' },
  recording: { pulseaudio: 'pulseaudio', 'pulseaudio-utils': 'parec' },
  jack: { jackd2: 'jackd', libportaudio2: 'libportaudio.so.2' },
  ffmpeg: { ffmpeg: 'ffmpeg' },
  libmysofa: { 'libmysofa-utils': 'mysofa2json' },
  ncdump: { 'netcdf-bin': 'ncdump' },
  pipewire: { 'pipewire-bin': 'pipewire' },
  fconvolver: { jconvolver: 'fconvolver' },
  benchmarks: { time: 'time' },
  wine: { wine: 'wine', 'binutils-mingw-w64-x86-64': 'x86_64-w64-mingw32-ld' },
}

/** Without Wine, which is large and which only `npm run check:windows` uses. */
export const EVERY_PURPOSE = /** @type {Purpose[]} */ (
  Object.keys(PACKAGES).filter((name) => name !== 'wine')
)

/**
 * @param {string} name
 * @returns {boolean}
 */
function isPresent(name) {
  if (!name.includes('.so')) return onPath(name)
  if (process.platform !== 'linux') return true
  const multiarch = existsSync('/usr/lib')
    ? readdirSync('/usr/lib').filter((entry) => entry.includes('-linux-'))
    : []
  const folders = [
    '/usr/lib',
    '/usr/lib64',
    ...multiarch.map((entry) => `/usr/lib/${entry}`),
    ...(process.env.LD_LIBRARY_PATH?.split(':') ?? []),
  ]
  return folders.some((folder) => existsSync(`${folder}/${name}`))
}

/**
 * @param {Purpose[]} purposes
 * @returns {string[]}
 */
export function missingPackages(purposes) {
  const entries = purposes.flatMap((purpose) => Object.entries(PACKAGES[purpose]))
  return [...new Set(entries.filter(([, sign]) => !isPresent(sign)).map(([name]) => name))]
}

/**
 * Debian 13 and Ubuntu 24.04 renamed some libraries with "t64".
 * @param {string} name
 * @returns {string}
 */
function localName(name) {
  const found = spawnSync('apt-cache', ['pkgnames', `${name}t64`], { encoding: 'utf8' }).stdout ?? ''
  return found.split('\n').includes(`${name}t64`) ? `${name}t64` : name
}

/**
 * Installs what is missing when run as root, and otherwise shows the one command that does.
 * @param {Purpose[]} purposes
 * @returns {void}
 */
export function ensureSystemPackages(purposes) {
  const missing = missingPackages(purposes)
  if (missing.length === 0 || process.platform !== 'linux') return
  if (!onPath('apt-get')) {
    console.error(`Some system packages are missing. Debian calls them: ${missing.join(' ')}`)
    return
  }
  const install = ['install', '-y', '--no-install-recommends']
  if (isRoot()) {
    console.error(`Installing ${missing.join(', ')}.`)
    /** @type {import('node:child_process').SpawnSyncOptions} */
    const options = {
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
      stdio: ['ignore', 'ignore', 'inherit'],
    }
    run('apt-get', ['update'], options)
    if (
      run('apt-get', [...install, '-o', 'DPkg::Lock::Timeout=120', ...missing.map(localName)], options) === 0
    )
      return
  }
  console.error(
    `Some system packages are missing. To install them, run:\n\n  sudo apt-get ${[...install, ...missing.map(localName)].join(' ')}\n`,
  )
}
