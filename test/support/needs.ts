import { appendFileSync, existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { installedElectron } from '../../scripts/lib/electron.js'
import { hasAddon } from '../../scripts/lib/npm-packages.js'
import { ROOT } from '../../scripts/lib/programs.js'
import { missingPackages } from '../../scripts/lib/system-packages.js'

/** What no install can supply: whether it is here, and its name. */
const GIVENS = {
  reference: [
    () => ['sofa', 'peaq', 'methods'].some((part) => existsSync(referencePath(part))),
    'the reference data (AURICLE_REFERENCE)',
  ],
  posix: [() => process.platform !== 'win32', 'a POSIX system'],
  linux: [() => process.platform === 'linux', 'Linux'],
  windows: [() => process.platform === 'win32', 'Windows (npm run check:windows)'],
  // Wine has no junctions, and its Command Prompt expands a batch file's arguments twice.
  native: [() => process.platform !== 'win32' || !process.env.WINECONFIGDIR, 'a real system, not Wine'],
} as const

type Program =
  'ffmpeg' | 'libmysofa' | 'ncdump' | 'pipewire' | 'fconvolver' | 'sound' | 'addon' | 'jack' | 'electron'
export type Need = Program | keyof typeof GIVENS

const referenceFolder = resolve(ROOT, process.env.AURICLE_REFERENCE || '../shared')

export function referencePath(...parts: string[]): string {
  return join(referenceFolder, ...parts)
}

function lacking(need: Program): string[] {
  switch (need) {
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
 * missing program throws. Another system, or the reference data, which is not distributed, is only ever a skip.
 */
export function needs(...what: Need[]): boolean {
  const programs = what.flatMap((need) => (need in GIVENS ? [] : lacking(need as Program)))
  if (programs.length > 0 && process.env.AURICLE_REQUIRE_PROGRAMS)
    throw new Error(`These tests may not be skipped, and they need ${programs.join(', ')}.`)
  const givens = Object.entries(GIVENS).filter(([need, [isHere]]) => what.includes(need as Need) && !isHere())
  const missing = [...programs, ...givens.map(([, [, name]]) => name)]
  if (missing.length === 0) return true
  const file = /test[\\/]\S+\.test\.ts/.exec(new Error().stack ?? '')?.[0] ?? 'a test file'
  const notice = `Skipped tests in ${file}: they need ${missing.join(', ')}.\n`
  if (process.env.AURICLE_SKIP_LOG) appendFileSync(process.env.AURICLE_SKIP_LOG, notice)
  else process.stderr.write(notice)
  return false
}
