import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { gradedDirections } from '../../src/shared/quality/directions'
import { newProject } from '../../src/shared/project/project'
import { STANDARD_DIRECTIONS } from '../../src/shared/quality/readout'
import { parseLayout } from '../../src/shared/render/layouts'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'

const at = (azimuthDeg, elevationDeg = 0) => ({ azimuthDeg, elevationDeg })
const eqWith = (...regions) =>
  parseStage(
    JSON.stringify({
      type: 'eq',
      filters: regions.map((region) => ({ gainDb: 12, frequencyHz: 3000, q: 3, region })),
    }),
  )
const typesOf = (main) => main.document.project.stack.map(({ type }) => type)

test('the standard grade follows the loudspeakers, and enters each side of each region', () => {
  const project = newProject()
  const moved = { ...project, loudspeakers: { ...project.loudspeakers, places: { FR: { azimuthDeg: -40 } } } }
  expect(gradedDirections(project, [])).toEqual(STANDARD_DIRECTIONS)
  expect(gradedDirections(project, [], parseLayout('stereo'))).toEqual(STANDARD_DIRECTIONS)
  expect(gradedDirections(moved, [])).toEqual(STANDARD_DIRECTIONS.with(2, at(-40)))
  expect(gradedDirections(project, [], parseLayout('7.1.4')).slice(7)).toEqual([
    at(45, 30),
    at(-45, 30),
    at(135, 30),
    at(-135, 30),
  ])
  const stage = eqWith(at(25), { ...at(60, 40), mirror: true }, at(62, 40), undefined)
  expect(gradedDirections(project, [stage]).slice(7)).toEqual([at(60, 40), at(-60, 40)])
  expect(gradedDirections(project, [{ ...stage, enabled: false }])).toEqual(STANDARD_DIRECTIONS)
})

test("a filter overhead is graded there, and named in the cell's details", async () => {
  const main = startMain()
  main.document.edit({ stack: [eqWith(at(0, 90))] })
  await main.eventually('quality.status').toBe('done')
  const { loudspeakers, odg, notices } = main.view('quality.readout')
  expect(loudspeakers).toMatchObject([at(0), { ...at(0, 90), odg }])
  expect(odg).toBeLessThan(loudspeakers[0].odg - 0.2)
  expect(notices).toEqual([])
  await main.send('showDetails', { cell: { clip: 'flute', direction: at(0, 90) } })
  await main.eventually('details.details.suspects').toMatchObject([{ name: 'EQ 1', filter: { gainDb: 12 } }])
})

test('a new stage goes where it works, and a copy after its stage', async () => {
  const main = startMain()
  for (const type of ['headphones', 'eq', 'mirror']) await main.send('addStage', { stage: { type } })
  await main.send('duplicateStage', { index: 3 })
  expect(typesOf(main)).toEqual(['mirror', 'diffuse-field', 'bass', 'cues', 'cues', 'eq', 'headphones'])
})

test('presets outlive the studio, replace the stack in one edit, and keep what cannot be read', async () => {
  const userFolder = tempFolder()
  const later = { name: 'Later', stack: [{ type: 'unknown' }] }
  writeFileSync(join(userFolder, 'settings.json'), JSON.stringify({ version: 2, presets: [later] }))
  const first = startMain({ userFolder })
  await first.send('savePreset', { name: 'Mine' })
  first.document.edit({ stack: [eqWith(at(30))] })
  await first.send('savePreset', { name: ' Mine ' })
  await first.studio.close()

  const main = startMain({ userFolder })
  expect(main.view('presets')).toEqual([{ name: 'Mine', stages: ['EQ'] }])
  await main.send('applyPreset', { name: 'Mine' })
  expect(main.document.project.stack).toEqual([eqWith(at(30))])
  await main.send('undo')
  expect(typesOf(main)).toEqual(['diffuse-field', 'bass', 'cues'])
  await main.send('removePreset', { name: 'Mine' })
  expect(JSON.parse(readFileSync(join(userFolder, 'settings.json'), 'utf8')).presets).toEqual([later])
})
