import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { packageRoot } from '../../src/main/files/resources'
import { auricle } from '../support/cli'
import { needs } from '../support/needs'

it('gives every command a help with an example, and a section of the manual', async () => {
  const manual = readFileSync(join(packageRoot(), 'docs/command-line.md'), 'utf8')
  const { code, stdout } = await auricle(['--help'])
  expect(code).toBe(0)
  const list = stdout.split('Commands:')[1].split('\n\n')[0]
  const commands = [...list.matchAll(/^ {2}(?!help)([\w-]+)/gm)].map(([, name]) => name)
  expect(commands).toEqual(
    expect.arrayContaining(['info', 'personalize', 'render', 'peaq', 'quality', 'studio']),
  )
  for (const name of commands) {
    const help = await auricle([name, '--help'])
    expect(help.code).toBe(0)
    expect(help.stdout).toMatch(new RegExp(`Examples?:\\s+(\\$ )?auricle ${name}`))
    if (help.stdout.includes('--stage <stage>'))
      expect(help.stdout).toMatch(/axis +front-back, up-down \(front-back\).*circumferenceCm +35 to 75/s)
    expect(manual.includes(`\n## ${name}\n\n[options-${name}]: #`), `a section on ${name}`).toBe(true)
  }
})

it('treats no command or an unknown one as a wrong call', async () => {
  expect(await auricle([])).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('Usage:') })
  expect(await auricle(['sparkle'])).toEqual({
    code: 2,
    stdout: '',
    stderr: "Unknown command 'sparkle'; see --help.\n",
  })
})

it('says why the studio cannot open', async () => {
  const env = { DISPLAY: '', WAYLAND_DISPLAY: '' }
  expect(await auricle(['studio', 'nowhere.auricle'], { env })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('nowhere.auricle'),
  })
})

it.runIf(needs('linux'))('says that the studio needs a display', async () => {
  expect(await auricle(['studio'], { env: { DISPLAY: '', WAYLAND_DISPLAY: '' } })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('needs a display'),
  })
})
