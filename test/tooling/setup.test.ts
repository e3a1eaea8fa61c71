import { execFile, spawnSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { hasDisplay } from '../../scripts/lib/display.js'
import { withLock } from '../../scripts/lib/lock.js'
import { ensureNpmPackages, outdatedPackages } from '../../scripts/lib/npm-packages.js'
import { ROOT } from '../../scripts/lib/programs.js'
import { ensureSystemPackages } from '../../scripts/lib/system-packages.js'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'

afterEach(() => {
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
})

/** Leaves only one program on the path, which notes how it is called. */
function onlyProgram(name: string) {
  const folder = tempFolder()
  const log = join(folder, 'calls')
  writeFileSync(log, '')
  writeFileSync(join(folder, name), `#!/bin/sh\necho "$*" >> '${log}'\n`, { mode: 0o755 })
  vi.stubEnv('PATH', folder)
  const said = vi.spyOn(console, 'error').mockImplementation(() => {})
  return { calls: () => readFileSync(log, 'utf8'), said: () => said.mock.calls.join('\n') }
}

function checkout(installed: Record<string, string>) {
  const root = tempFolder()
  const packages = {
    '': {},
    'node_modules/a': { version: '2.0.0' },
    'node_modules/addon': { version: '1.0.0', optional: true },
  }
  writeFileSync(join(root, 'package-lock.json'), JSON.stringify({ packages }))
  for (const [name, version] of Object.entries(installed)) {
    mkdirSync(join(root, 'node_modules', name), { recursive: true })
    writeFileSync(join(root, 'node_modules', name, 'package.json'), JSON.stringify({ version }))
  }
  return root
}

describe.runIf(needs('linux'))('set-up', () => {
  it('finds absent and outdated npm packages, and lets an optional one be absent', () => {
    expect(outdatedPackages(checkout({}))).toEqual(['a'])
    expect(outdatedPackages(checkout({ a: '1.0.0' }))).toEqual(['a'])
    expect(outdatedPackages(checkout({ a: '2.0.0' }))).toEqual([])
  })

  it('installs into a fresh clone, but never into a linked node_modules', () => {
    const npm = onlyProgram('npm')
    const linked = checkout({})
    symlinkSync(join(checkout({ a: '1.0.0' }), 'node_modules'), join(linked, 'node_modules'))
    ensureNpmPackages(linked)
    expect(npm.calls()).toBe('')
    expect(npm.said()).toContain('is a link')
    ensureNpmPackages(checkout({}))
    expect(npm.calls()).toMatch(/^ci /)
  })

  it('installs system packages as root, and shows anyone else the command', () => {
    const apt = onlyProgram('apt-get')
    const user = vi.spyOn(process, 'getuid').mockReturnValue(1000)
    ensureSystemPackages(['ffmpeg', 'ncdump'])
    expect(apt.calls()).toBe('')
    expect(apt.said()).toMatch(/sudo apt-get install .* ffmpeg netcdf-bin/)
    user.mockReturnValue(0)
    ensureSystemPackages(['ffmpeg', 'ncdump'])
    expect(apt.calls()).toMatch(/^update\ninstall .* ffmpeg netcdf-bin\n$/)
  })

  it.each(['', ':54321'])('sees no display in DISPLAY="%s"', (display) => {
    vi.stubEnv('WAYLAND_DISPLAY', '')
    vi.stubEnv('DISPLAY', display)
    expect(hasDisplay()).toBe(false)
  })

  it('names a skip for a missing program, and fails on it where programs are required', () => {
    const log = join(tempFolder(), 'skipped')
    vi.stubEnv('PATH', tempFolder())
    vi.stubEnv('AURICLE_SKIP_LOG', log)
    vi.stubEnv('AURICLE_REQUIRE_PROGRAMS', '')
    expect(needs('ncdump')).toBe(false)
    expect(readFileSync(log, 'utf8')).toBe(
      'Skipped tests in test/tooling/setup.test.ts: they need netcdf-bin.\n',
    )
    vi.stubEnv('AURICLE_REQUIRE_PROGRAMS', '1')
    expect(() => needs('reference', 'ncdump')).toThrow('netcdf-bin')
  })
})

describe('the build lock', () => {
  it('lets one process work at a time', async () => {
    const folder = tempFolder()
    const worker = `
      import { appendFileSync } from 'node:fs'
      import { withLock } from '${pathToFileURL(join(ROOT, 'scripts/lib/lock.js'))}'
      await withLock('lock', async () => {
        appendFileSync('log', '(')
        await new Promise((resolve) => setTimeout(resolve, 150))
        appendFileSync('log', ')')
      })`
    await Promise.all(
      [1, 2, 3].map(() =>
        promisify(execFile)(process.execPath, ['--input-type=module', '-e', worker], { cwd: folder }),
      ),
    )
    expect(readFileSync(join(folder, 'log'), 'utf8')).toBe('()()()')
    expect(readdirSync(folder)).toEqual(['log'])
  })

  it('is taken over from a process that has died', async () => {
    const lock = join(tempFolder(), 'lock')
    writeFileSync(lock, String(spawnSync(process.execPath, ['--version']).pid))
    expect(await withLock(lock, () => 'ran')).toBe('ran')
  })
})
