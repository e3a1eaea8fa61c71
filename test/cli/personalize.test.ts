import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { writeProject } from '../../src/main/files/project-file'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { openSource } from '../../src/main/files/sets/source-file'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { newProject } from '../../src/shared/project/project'
import { run } from '../stages/support'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { ringDirections, syntheticSet } from '../support/signals'

const small = syntheticSet({ directions: ringDirections(60, [0]) })
const other = syntheticSet({ directions: ringDirections(90, [0]) })

async function workFolder() {
  const cwd = tempFolder()
  await writeSofa(join(cwd, 'a.sofa'), small)
  await writeSofa(join(cwd, 'b.sofa'), other)
  writeFileSync(join(cwd, 'cut.sofa'), readFileSync(join(cwd, 'a.sofa')).subarray(0, 5000))
  return {
    cwd,
    personalize: (line: string) => auricle(['personalize', ...line.split(' ')], { cwd }),
    read: async (name: string) => viewOf((await readSofa(join(cwd, name))).set),
  }
}

it('uses the bundled set when none is named, and prints only JSON', async () => {
  const { personalize, read } = await workFolder()
  const { code, stdout } = await personalize('-o out.sofa --json')
  expect(code).toBe(0)
  expect(JSON.parse(stdout)).toMatchObject({
    output: 'out.sofa',
    directions: 710,
    taps: 512,
    sampleRateHz: 44_100,
    stages: [],
  })
  expect((await read('out.sofa')).positions).toHaveLength(710)
})

it("adds stages after a project's, and lets a named set replace its source", async () => {
  const { cwd, personalize, read } = await workFolder()
  const { source } = await openSource(join(cwd, 'a.sofa'))
  await writeProject(join(cwd, 'p.auricle'), { ...newProject(), source })
  const stack = ['diffuse-field', 'bass', 'cues']
  await personalize('--project p.auricle --stage cues:gainDb=2 -o one.sofa')
  expect((await read('one.sofa')).pair(0)).toEqual(run(small, ...stack, 'cues:gainDb=2').view.pair(0))

  await writeSofa(join(cwd, 'a.sofa'), other)
  expect(await personalize('--project p.auricle -o two.sofa')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('has changed'),
  })
  const { stderr } = await personalize('b.sofa --project p.auricle -o two.sofa')
  expect((await read('two.sofa')).pair(0)).toEqual(run(other, ...stack).view.pair(0))
  expect(stderr).toMatch(/Warning: b: .*only 4 directions/)
})

it('writes several sets into a folder, and goes on past a bad one', async () => {
  const { cwd, personalize, read } = await workFolder()
  const { code, stdout, stderr } = await personalize('a.sofa cut.sofa b.sofa --rate 96000 -o out --json')
  expect(code).toBe(1)
  expect(JSON.parse(stdout).failed).toEqual([
    { input: 'cut.sofa', error: expect.stringContaining('cut.sofa') },
  ])
  expect(stderr).toContain('[3/3]')
  expect(readdirSync(join(cwd, 'out'))).toEqual(['a.sofa', 'b.sofa'])
  expect((await read('out/b.sofa')).sampleRateHz).toBe(96_000)
})

it.each([
  ['a.sofa --stage sparkle -o b.sofa', 2, /no stage "sparkle"/],
  ['a.sofa --stage cues:gainDb=99 -o b.sofa', 2, /from -20 to 20/],
  ['a.sofa --rate 100 -o b.sofa', 2, /--rate must be a number from 8000/],
  ['a.sofa --format mp3 -o b.sofa', 2, /'mp3' is invalid/],
  ['a.sofa --rat 1 -o b.sofa', 2, /Unknown option '--rat'; did you mean --rate\?/],
  ['a.sofa x/a.sofa -o out', 2, /would both be written/],
  ['cut.sofa -o b.sofa', 1, /cut\.sofa/],
  ['b.sofa -o ./b.sofa', 1, /is an input/],
])('refuses %s with exit code %d and one line, and changes nothing', async (line, exitCode, cause) => {
  const { cwd, personalize } = await workFolder()
  const before = readFileSync(join(cwd, 'b.sofa'))
  const { code, stdout, stderr } = await personalize(line)
  expect({ code, stdout }).toEqual({ code: exitCode, stdout: '' })
  expect(stderr).toMatch(cause)
  expect(stderr).toMatch(/^.*[.?]\n$/)
  expect(readFileSync(join(cwd, 'b.sofa')).equals(before)).toBe(true)
  expect(readdirSync(cwd)).toHaveLength(3)
})

it('answers a refusal with one JSON object under --json', async () => {
  const { cwd, personalize } = await workFolder()
  const { code, stdout, stderr } = await personalize('nowhere.sofa -o out/ --json')
  expect(code).toBe(1)
  expect(JSON.parse(stdout)).toEqual({ error: stderr.trim() })
  expect(existsSync(join(cwd, 'out'))).toBe(false)
})
