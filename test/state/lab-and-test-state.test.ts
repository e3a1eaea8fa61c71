import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, vi } from 'vitest'
import { editIntents } from '../../src/main/features/shape/edit-intents'
import { guardTest } from '../../src/main/session/guard'
import { Notices } from '../../src/main/state/notices'
import { ViewBoard } from '../../src/main/shell/view-board'
import { ProjectDocument } from '../../src/main/state/document'
import { SceneDocument } from '../../src/main/features/scene/scene-document'
import { sceneRecovery } from '../../src/main/features/scene/scene-recovery'
import { readProject, writeProject } from '../../src/main/files/project-file'
import { tempFolder } from '../support/folders'

async function launch(folder) {
  const said = []
  const scene = new SceneDocument(() => {}, {
    askAboutUnsavedWork: async () => 'cancel',
    askFileToSave: async () => null,
  })
  const notices = { post: (_kind, text) => said.push(text), report: (error) => said.push(error.message) }
  const recovery = sceneRecovery(join(folder, 'scene.json'), scene, notices)
  await recovery.start()
  return { scene, recovery, said }
}

it('brings an unsaved scene back after a crash, but not after a clean quit', async () => {
  const folder = tempFolder()
  const { scene } = await launch(folder)
  const sources = [{ ...scene.sources[1], azimuthDeg: 123 }]
  scene.edit(sources)
  await vi.waitFor(() => expect(existsSync(join(folder, 'scene.json'))).toBe(true), 10_000)
  const next = await launch(folder)
  expect(await next.scene.mayLeave()).toBe(false)
  expect(next.scene.view).toMatchObject({ unsaved: true, sources })
  expect(next.said).toEqual([expect.stringContaining('unsaved scene is back')])
  await next.recovery.discard()
  expect((await launch(folder)).scene.view.unsaved).toBe(false)
})

it('keeps a copy of a scene that it cannot read', async () => {
  const folder = tempFolder()
  writeFileSync(join(folder, 'scene.json'), '{"sour')
  expect((await launch(folder)).said).toEqual([expect.stringContaining('could not be recovered')])
  expect(readdirSync(folder)).toEqual([expect.stringMatching(/\.unread$/)])
})

it('refuses Undo and Redo only while a listening test is under way', async () => {
  const done = []
  const board = new ViewBoard({ test: { session: {} }, fit: { session: null }, notices: [] })
  const services = { board, notices: new Notices(board) }
  const guarded = guardTest(services, { perform: async (name) => void done.push(name) })
  await guarded.perform('undo')
  await guarded.perform('redo')
  expect(done).toEqual([])
  expect(board.all.notices).toMatchObject([{ text: expect.stringContaining('under way') }])
  board.show('test', { session: null })
  expect(board.all.notices).toEqual([])
  await guarded.perform('undo')
  expect(done).toEqual(['undo'])
})

it('saves the quality limit with the project, without grading again', async () => {
  const document = new ProjectDocument()
  const { quality } = document.project
  editIntents(document).setQualityLimit({ limitOdg: -0.4 })
  expect(document.project.quality).toBe(quality)
  const path = join(tempFolder(), 'mine.auricle')
  await writeProject(path, document.project)
  expect((await readProject(path)).qualityLimitOdg).toBe(-0.4)
})
