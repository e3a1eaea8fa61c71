import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { carryOver } from '../../src/main/features/project/carry-over'
import { readProject, writeProject } from '../../src/main/files/project-file'
import { ProjectDocument } from '../../src/main/state/document'
import { flush } from '../../src/main/state/follow'
import { Notices } from '../../src/main/state/notices'
import { openProject } from '../../src/main/state/open-project'
import { Settings } from '../../src/main/state/settings'
import { DEFAULT_MONITOR } from '../../src/shared/project/monitor'
import { newProject } from '../../src/shared/project/project'
import { tempFolder } from '../support/folders'

test('settings of version 1 open whole', async () => {
  const fixture = new URL('../fixtures/settings-v1.json', import.meta.url)
  const path = join(tempFolder(), 'settings.json')
  copyFileSync(fixture, path)
  const settings = new Settings(path)
  expect(settings.values).toMatchObject({ ...JSON.parse(readFileSync(fixture, 'utf8')), version: 2 })
  await settings.noteRecentFile('/music/ears.sofa')
  expect(new Settings(path).values.recentFiles).toEqual(['/music/ears.sofa', '/music/mine.auricle'])
})

test('files of one kind never push another kind out of the recent ones', async () => {
  const path = join(tempFolder(), 'settings.json')
  const settings = new Settings(path)
  for (const name of ['mine.auricle', 'mix.wav']) await settings.noteRecentFile(name)
  const sets = Array.from({ length: 30 }, (_, at) => `${at}.${at % 2 ? 'sofa' : 'wav'}`)
  await Promise.all(sets.map((name) => settings.noteRecentFile(name, 'source')))
  const reopened = new Settings(path)
  expect(['project', 'programme', 'source'].map((kind) => reopened.recentFilesOf(kind))).toEqual([
    ['mine.auricle'],
    ['mix.wav'],
    sets.slice(-12).reverse(),
  ])
})

test('one bad value costs no other, and keys of a newer version survive a change', async () => {
  const path = join(tempFolder(), 'settings.json')
  writeFileSync(
    path,
    JSON.stringify({
      version: 3,
      theme: 'sepia',
      monitor: { volumeDb: 99, dim: true },
      recentFiles: ['a.sofa'],
      newer: [1],
    }),
  )
  const settings = new Settings(path)
  expect(settings.values).toMatchObject({
    theme: 'dark',
    monitor: { volumeDb: -12, dim: true },
    recentFiles: ['a.sofa'],
  })
  await settings.change({ theme: 'light' })
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ version: 3, theme: 'light', newer: [1] })
})

test('a damaged file is kept, and not written over', async () => {
  const path = join(tempFolder(), 'settings.json')
  writeFileSync(path, '{"headphoneEqs": [{"na')
  const settings = new Settings(path)
  await settings.change({ theme: 'light' })
  expect(readFileSync(settings.keptAs, 'utf8')).toBe('{"headphoneEqs": [{"na')
})

const FULL = fileURLToPath(new URL('../fixtures/version-1-full.auricle', import.meta.url))
const {
  headphoneEq,
  loop: _loop,
  loopRegion: _region,
  ...monitor
} = JSON.parse(readFileSync(FULL, 'utf8')).monitor

function launch(folder, reopen) {
  const [document, settings, notices] = [
    new ProjectDocument(),
    new Settings(join(folder, 'settings.json')),
    new Notices(),
  ]
  carryOver({ document, settings, notices }, reopen)
  const quit = () => (flush(), settings.written())
  return { document, settings, notices, said: notices.view.map(({ text }) => text), quit }
}

test('settings of version 2 open whole', () => {
  const fixture = fileURLToPath(new URL('../fixtures/settings-v2.json', import.meta.url))
  expect(new Settings(fixture).values).toEqual({
    ...JSON.parse(readFileSync(fixture, 'utf8')),
    lastFolders: {},
    testSetups: { chosen: null, edited: [] },
  })
})

test("version 1's headphones, and once the last project's monitor, become the machine's", async () => {
  const folder = tempFolder()
  const own = { enabled: true, eq: { ...headphoneEq.eq, notes: [] } }
  const headphones = { deviceName: 'Interface', outputPair: 2, headphoneEq: own }
  writeFileSync(join(folder, 'settings.json'), JSON.stringify({ version: 1, headphones, lastProject: FULL }))
  expect(new Settings(join(folder, 'settings.json')).values.monitor).toEqual({
    ...DEFAULT_MONITOR,
    deviceName: 'Interface',
    outputPair: 2,
  })

  const first = launch(folder, true)
  expect(first.settings.values.monitor).toEqual(monitor)
  expect(first.settings.headphoneEq).toEqual(own)
  expect(first.settings.values.headphoneEqs).toEqual([
    own.eq,
    { ...headphoneEq.eq, name: `${own.eq.name} (2)` },
  ])
  await first.settings.changeMonitor({ volumeDb: -40 })

  const second = launch(folder, true)
  expect(second.settings.values).toEqual(first.settings.values)
  expect(second.said).toEqual([])
})

test("version 1's default buffer becomes the automatic one", () => {
  const [folder, stored] = [tempFolder(), JSON.parse(readFileSync(FULL, 'utf8'))]
  const lastProject = join(folder, 'last.auricle')
  writeFileSync(lastProject, JSON.stringify({ ...stored, monitor: { ...stored.monitor, bufferFrames: 768 } }))
  writeFileSync(join(folder, 'settings.json'), JSON.stringify({ version: 1, lastProject }))
  expect(launch(folder, true).settings.values.monitor).toEqual({ ...monitor, bufferFrames: 'automatic' })
})

test("a version 1 project's EQ is switched on where there was none", () => {
  const main = launch(tempFolder(), false)
  openProject(main, readProject(FULL), FULL)
  expect(main.settings.headphoneEq).toEqual({ ...headphoneEq, enabled: true })
  expect(main.settings.values.monitor).toEqual(DEFAULT_MONITOR)
  return main.quit()
})

test('a launch reopens the last project, unless a file is named or it has gone', async () => {
  const folder = tempFolder()
  const path = join(folder, 'mine.auricle')
  const first = launch(folder, true)
  first.document.edit({ stack: [] })
  const saved = first.document.project
  await writeProject(path, saved)
  first.document.markSaved(saved, path)
  await first.quit()

  const named = launch(folder, false)
  expect(named.document.view).toMatchObject({ name: 'Untitled', unsaved: false })
  await named.quit()
  const again = launch(folder, true)
  expect([again.document.view.name, again.document.project]).toEqual(['mine.auricle', saved])

  rmSync(path)
  const gone = launch(folder, true)
  expect(gone.said).toEqual([expect.stringContaining('mine.auricle is no longer in')])
  expect(gone.document.project).toEqual(newProject())
  await gone.quit()
  expect(launch(folder, true).said).toEqual([])
})
