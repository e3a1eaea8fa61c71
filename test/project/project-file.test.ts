import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { readProject, writeProject } from '../../src/main/files/project-file'
import { bundledSetPath, packageRoot } from '../../src/main/files/resources'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { loadSource, openSource } from '../../src/main/files/sets/source-file'
import { newProject } from '../../src/shared/project/project'
import { PAPER_RING } from '../../src/shared/render/renderers/array/ring'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { syntheticSet } from '../support/signals'

const FIXTURE = join(packageRoot(), 'test/fixtures/version-1.auricle')
const text = readFileSync(FIXTURE, 'utf8')

async function savedProject() {
  const folder = join(tempFolder(), 'work')
  mkdirSync(join(folder, 'sets'), { recursive: true })
  const sofa = join(folder, 'sets', 'my ears é.sofa')
  await writeSofa(sofa, syntheticSet({ taps: 16 }))
  const { source } = await openSource(sofa)
  const project = {
    ...newProject(),
    source,
    programme: { kind: 'file' as const, path: join(folder, 'mix.wav') },
  }
  await writeProject(join(folder, 'mine.auricle'), project)
  return { folder, sofa, project, path: join(folder, 'mine.auricle') }
}

it('reads a version 1 project with every setting, and finds its source', async () => {
  const { project, machine } = readProject(FIXTURE)
  const { stack, monitor, quality } = JSON.parse(text)
  expect({ ...machine, loop: project.loop.enabled }).toEqual(monitor)
  expect(project).toMatchObject({ stack, quality, source: { path: bundledSetPath() } })
  expect((await loadSource(project.source)).set.positions).toHaveLength(710)
})

it('reads back what it saved, with relative paths that survive a move', async () => {
  const { folder, path, project } = await savedProject()
  expect(readProject(path).project).toEqual(project)
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({
    source: { path: 'sets/my ears é.sofa' },
    programme: { path: 'mix.wav' },
  })
  expect(readdirSync(folder).sort()).toEqual(['mine.auricle', 'sets'])
  renameSync(folder, `${folder}-moved`)
  const moved = readProject(join(`${folder}-moved`, 'mine.auricle')).project
  expect((await loadSource(moved.source)).name).toBe('my ears é')
})

it.runIf(needs('posix'))('finds the source when the project is saved or opened through a link', async () => {
  const { folder, project } = await savedProject()
  const elsewhere = tempFolder()
  mkdirSync(join(folder, 'projects'))
  symlinkSync(join(folder, 'projects'), join(elsewhere, 'linked'))
  await writeProject(join(elsewhere, 'linked', 'b.auricle'), project)
  symlinkSync(join(folder, 'projects', 'b.auricle'), join(elsewhere, 'b.auricle'))
  for (const path of [join(folder, 'projects', 'b.auricle'), join(elsewhere, 'b.auricle')])
    expect(readProject(path).project).toEqual(project)
})

it('reads a project as Windows saves it', async () => {
  const { path, project } = await savedProject()
  const windows = `\ufeff${readFileSync(path, 'utf8').replaceAll('\n', '\r\n').replace('sets/', 'sets\\\\')}`
  for (const encoding of ['utf8', 'utf16le'] as const) {
    writeFileSync(path, windows, encoding)
    expect(readProject(path).project).toEqual(project)
  }
})

it('reports a source that has changed or is missing', async () => {
  const { sofa, project } = await savedProject()
  await writeSofa(sofa, syntheticSet({ taps: 24 }))
  await expect(loadSource(project.source)).rejects.toThrow(/my ears é\.sofa has changed/)
  rmSync(sofa)
  await expect(loadSource(project.source)).rejects.toThrow(/my ears é\.sofa is missing/)
})

it.each([
  ['newer', text.replace('"version": 1', '"version": 99, "new": true'), /newer Auricle \(project version 99/],
  ['cut off', text.slice(0, 300), /cut off or damaged/],
  ['empty', '', /empty/],
  ['foreign', '{"name": "a"}', /not an Auricle project/],
  ['without a version', text.replace('"version": 1,', ''), /its version must be/],
  ['with an unknown stage', text.replace('"bass"', '"treble"'), /Stage 2 of .* no stage "treble"/],
  ['out of range', text.replace('-18', '40'), /monitor\.volumeDb must be at most 12, not 40/],
  [
    'with an impossible ring',
    JSON.stringify({ ...newProject(), array: { ring: { ...PAPER_RING, microphones: 8 }, noiseDbfs: null } }),
    /order 12 is too high for a ring of 8/,
  ],
  ['with an unknown setting', text.replace('"loop"', '"lop"'), /"monitor\.lop" is not a known setting/],
])('refuses a file that is %s, and leaves it as it was', async (_, content, cause) => {
  const path = join(tempFolder(), 'bad.auricle')
  writeFileSync(path, content)
  const error = await Promise.resolve(path)
    .then(readProject)
    .catch((thrown) => thrown)
  expect(error).toMatchObject({ name: 'Refusal', message: expect.stringMatching(cause) })
  expect(error.message).toContain('bad.auricle')
  expect(readFileSync(path, 'utf8')).toBe(content)
})
