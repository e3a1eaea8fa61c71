import { existsSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, vi } from 'vitest'
import { SceneDocument } from '../../src/main/features/scene/scene-document'
import { sceneRecovery } from '../../src/main/features/scene/scene-recovery'
import { editIntents } from '../../src/main/features/shape/edit-intents'
import { readProject, writeProject } from '../../src/main/files/project-file'
import { ProjectDocument } from '../../src/main/state/document'
import { Notices } from '../../src/main/state/notices'
import { tempFolder } from '../support/folders'

async function launch(folder) {
  const scene = new SceneDocument({
    askAboutUnsavedWork: async () => 'cancel',
    askFileToSave: async () => null,
  })
  const notices = new Notices()
  const recovery = sceneRecovery(scene, { userFolder: folder, notices })
  recovery.start()
  return { scene, recovery, said: notices.view.map(({ text }) => text) }
}

it('brings an unsaved scene back after a crash, but not after a clean quit', async () => {
  const folder = tempFolder()
  const { scene } = await launch(folder)
  const sources = [{ ...scene.sources[1], azimuthDeg: 123 }]
  scene.edit(sources)
  await vi.waitFor(() => expect(existsSync(join(folder, 'recovery-scene.json'))).toBe(true), 10_000)
  const next = await launch(folder)
  expect(await next.scene.mayLeave()).toBe(false)
  expect(next.scene.view).toMatchObject({ unsaved: true, sources })
  expect(next.said).toEqual([expect.stringContaining('unsaved scene is back')])
  await next.recovery.discard()
  expect((await launch(folder)).scene.view.unsaved).toBe(false)
})

it('keeps a copy of a scene that it cannot read', async () => {
  const folder = tempFolder()
  writeFileSync(join(folder, 'recovery-scene.json'), '{"sour')
  expect((await launch(folder)).said).toEqual([expect.stringContaining('could not be recovered')])
  expect(readdirSync(folder)).toEqual([expect.stringMatching(/\.unread$/)])
})

it('saves the quality limit with the project, without grading again', async () => {
  const document = new ProjectDocument()
  const { quality } = document.project
  editIntents({ document }).setQualityLimit({ limitOdg: -0.4 })
  expect(document.project.quality).toBe(quality)
  const path = join(tempFolder(), 'mine.auricle')
  await writeProject(path, document.project)
  expect(readProject(path).project.qualityLimitOdg).toBe(-0.4)
})
