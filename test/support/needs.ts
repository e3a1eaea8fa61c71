import { appendFileSync, existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { installedElectron } from '../../scripts/lib/electron.js'
import { hasAddon } from '../../scripts/lib/npm-packages.js'
import { ROOT } from '../../scripts/lib/programs.js'
import { missingPackages } from '../../scripts/lib/system-packages.js'

export type Need =
  | 'reference'
  | 'ffmpeg'
  | 'libmysofa'
  | 'ncdump'
  | 'pipewire'
  | 'fconvolver'
  | 'sound'
  | 'addon'
  | 'jack'
  | 'electron'

const referenceFolder = resolve(ROOT, process.env.AURICLE_REFERENCE || '../shared')

export function referencePath(...parts: string[]): string {
  return join(referenceFolder, ...parts)
}

function lacking(need: Need): string[] {
  switch (need) {
    case 'reference':
      return ['sofa', 'peaq', 'methods'].some((part) => existsSync(referencePath(part)))
        ? []
        : ['the reference data (AURICLE_REFERENCE)']
    case 'sound':
      return missingPackages(['playback', 'recording'])
    case 'addon':
      return hasAddon() ? [] : ['the PortAudio addon']
    case 'electron':
      return [...missingPackages(['window', 'display']), ...(installedElectron() ? [] : ['Electron'])]
    default:
      return missingPackages([need])
  }
}

/**
 * For `describe.runIf(needs('ffmpeg'))`. Names whatever is missing. With AURICLE_REQUIRE_PROGRAMS set, a
 * missing program throws. The reference data is not distributed, so its absence is only ever a skip.
 */
export function needs(...what: Need[]): boolean {
  const programs = what.filter((need) => need !== 'reference').flatMap(lacking)
  if (programs.length > 0 && process.env.AURICLE_REQUIRE_PROGRAMS)
    throw new Error(`These tests may not be skipped, and they need ${programs.join(', ')}.`)
  const missing = [...programs, ...(what.includes('reference') ? lacking('reference') : [])]
  if (missing.length === 0) return true
  const file = /test[\\/]\S+\.test\.ts/.exec(new Error().stack ?? '')?.[0] ?? 'a test file'
  const notice = `Skipped tests in ${file}: they need ${missing.join(', ')}.\n`
  if (process.env.AURICLE_SKIP_LOG) appendFileSync(process.env.AURICLE_SKIP_LOG, notice)
  else process.stderr.write(notice)
  return false
}
