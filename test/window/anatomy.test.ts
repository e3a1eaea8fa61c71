import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { syntheticSet } from '../support/signals'
import { launchStudio } from '../support/studio'
import { eventually, shown } from '../support/views'

test.runIf(needs('electron'))('a warning and each starting point edit the stack in one step', async () => {
  const studio = await launchStudio({ width: 1280, height: 720 })
  const click = (name, role = 'button') => studio.page.getByRole(role, { name, exact: true }).click()
  const types = () =>
    expect.poll(
      async () => (await shown(studio, 'document.project.stack')).map(({ type }) => type).join(' '),
      { timeout: 20_000 },
    )
  await eventually(studio, 'source.status').toBe('ready')
  for (const [complaint, stack] of [
    ['The front sounds behind me', 'diffuse-field bass cues contrast'],
    ['Everything sounds too high', 'diffuse-field bass cues elevation'],
    ['The image is lopsided', 'symmetry diffuse-field bass cues'],
  ]) {
    await click('Start from…')
    await click(new RegExp(`^${complaint}`), 'menuitem')
    await types().toBe(stack)
    await click('Undo')
    await types().toBe('diffuse-field bass cues')
  }
  await click('Start from…')
  await click(/^The bass is thin/, 'menuitem')
  await eventually(studio, 'document.project.stack.1.crossoverHz').toBe(300)

  const set = syntheticSet()
  const path = join(tempFolder(), 'mirrored.sofa')
  await writeSofa(path, {
    ...set,
    positions: set.positions.map((at) => ({ ...at, azimuthDeg: (360 - at.azimuthDeg) % 360 })),
  })
  await studio.answerDialog(path)
  await click('Open HRTF…')
  await click('Add Mirror')
  await types().toBe('mirror diffuse-field bass cues')
  await studio.page.getByText('Mirror is in the stack').waitFor()
  expect(studio.errors).toEqual([])
})
