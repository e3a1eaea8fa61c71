import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { carryOver } from '../../src/main/features/project/carry-over'
import { ProjectDocument } from '../../src/main/state/document'
import { Settings } from '../../src/main/state/settings'
import { writeProject } from '../../src/main/files/project-file'
import { newProject } from '../../src/shared/project/project'
import { tempFolder } from '../support/folders'

test('settings of version 1 open whole', async () => {
  const fixture = new URL('../fixtures/settings-v1.json', import.meta.url)
  const path = join(tempFolder(), 'settings.json')
  copyFileSync(fixture, path)
  const settings = new Settings(path)
  expect(settings.values).toMatchObject(JSON.parse(readFileSync(fixture, 'utf8')))
  await settings.noteRecentFile('/music/ears.sofa')
  expect(new Settings(path).values.recentFiles).toEqual(['/music/ears.sofa', '/music/mine.auricle'])
})

test('one bad value costs no other, and keys of a newer version survive a change', async () => {
  const path = join(tempFolder(), 'settings.json')
  writeFileSync(path, JSON.stringify({ version: 2, theme: 'sepia', recentFiles: ['a.sofa'], newer: [1] }))
  const settings = new Settings(path)
  expect(settings.values).toMatchObject({ theme: 'dark', recentFiles: ['a.sofa'] })
  await settings.change({ theme: 'light' })
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ version: 2, theme: 'light', newer: [1] })
})

test('a launch reopens the last project, and a new project keeps only the headphones', async () => {
  const folder = tempFolder()
  const path = join(folder, 'mine.auricle')
  async function launch(reopen) {
    const said = []
    const [document, settings] = [new ProjectDocument(), new Settings(join(folder, 'settings.json'))]
    await carryOver({ document, settings, notices: { post: (_kind, text) => said.push(text) } }, reopen)
    return { document, said, quit: () => settings.change({}) }
  }
  const fixture = JSON.parse(
    readFileSync(new URL('../fixtures/version-1-full.auricle', import.meta.url), 'utf8'),
  )
  const headphones = { deviceName: 'Interface', outputPair: 2, headphoneEq: fixture.monitor.headphoneEq }
  const monitor = { ...newProject().monitor, ...headphones }
  expect(headphones.headphoneEq).toBeDefined()

  const first = await launch(true)
  first.document.adjust({ monitor: { ...monitor, volumeDb: 6 } })
  first.document.edit({ stack: [] })
  const saved = first.document.project
  await writeProject(path, saved)
  first.document.markSaved(saved, path)
  await first.quit()

  const named = await launch(false)
  expect(named.document.view).toMatchObject({ name: 'Untitled', unsaved: false })
  expect(named.document.project).toEqual({ ...newProject(), monitor })
  named.document.edit({ stack: [] })
  await named.quit()
  expect((await launch(true)).document.view).toMatchObject({
    name: 'mine.auricle',
    unsaved: false,
    project: saved,
  })

  rmSync(path)
  const gone = await launch(true)
  expect(gone.said).toEqual([expect.stringContaining('mine.auricle is no longer in')])
  expect(gone.document.project).toEqual({ ...newProject(), monitor })
  expect((await launch(true)).said).toEqual([])
})
