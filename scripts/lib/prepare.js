import { hasDisplay } from './display.js'
import { obtainElectron } from './electron.js'
import { ensureAddon, ensureNpmPackages, hasAddon } from './npm-packages.js'
import { ensureSystemPackages, EVERY_PURPOSE, missingPackages } from './system-packages.js'

/**
 * System packages come first, because the PortAudio addon compiles and links while npm installs.
 * @param {import('./system-packages.js').Purpose[]} purposes
 * @returns {Promise<string | undefined>} The Electron executable.
 */
function prepare(purposes) {
  ensureSystemPackages(purposes.filter((purpose) => purpose !== 'compiler' || !hasAddon()))
  ensureNpmPackages()
  if (purposes.includes('compiler')) ensureAddon()
  return obtainElectron()
}

/**
 * Gets what the window needs, or says what stands in its way.
 * @returns {Promise<{electron: string} | {obstacle: string}>}
 */
export async function prepareWindow() {
  if (!hasDisplay()) return { obstacle: 'There is no display' }
  const electron = await prepare(['window', 'playback'])
  if (!electron) return { obstacle: 'Electron is not available' }
  const missing = missingPackages(['window'])
  return missing.length > 0 ? { obstacle: `Electron needs ${missing.join(', ')}` } : { electron }
}

/**
 * Gets as much as can be had of what the tests need.
 * @returns {Promise<void>}
 */
export async function prepareTests() {
  await prepare(EVERY_PURPOSE.filter((purpose) => purpose !== 'benchmarks'))
}

/**
 * The same, and what the benchmarks need.
 * @returns {Promise<void>}
 */
export async function prepareEverything() {
  await prepare(EVERY_PURPOSE)
}
