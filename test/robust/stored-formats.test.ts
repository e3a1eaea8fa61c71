import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { StoredFit } from '../../src/main/features/fit/stored-fit'
import { parseJournal } from '../../src/main/features/listening/stored-test'
import { Journal } from '../../src/main/session/journal'
import { readProject } from '../../src/main/files/project-file'
import { packageRoot } from '../../src/main/files/resources'
import { projectSchema } from '../../src/shared/project/project'
import { DEFAULT_FORMAT } from '../../src/shared/render/renderers/scene/settings'
import { tempFolder } from '../support/folders'

const folder = join(packageRoot(), 'test/fixtures')
const PROJECT = join(folder, 'version-1-full.auricle')
const text = readFileSync(PROJECT, 'utf8')

test('a version 1 project with every key opens whole', async () => {
  const stored = JSON.parse(text, (key, value) => (key === 'path' ? resolve(folder, value) : value))
  expect(await readProject(PROJECT)).toMatchObject(stored)
})

test("a project stored without the scene's format opens whole, with the default format", async () => {
  const { sceneFormat, ...older } = await readProject(PROJECT)
  const path = join(tempFolder(), 'older.auricle')
  writeFileSync(path, JSON.stringify(older))
  expect(sceneFormat).not.toEqual(DEFAULT_FORMAT)
  expect(await readProject(path)).toEqual({ ...older, sceneFormat: DEFAULT_FORMAT })
})

test('the full project names every key of the schema', () => {
  const keys = new Set<string>()
  JSON.stringify(z.toJSONSchema(projectSchema, { io: 'input', unrepresentable: 'any' }), (key, value) => {
    if (key === 'properties') for (const name of Object.keys(value)) keys.add(name)
    return value
  })
  expect(keys).toContain('lfeLowPassHz')
  expect([...keys].filter((key) => !text.includes(`"${key}":`))).toEqual([])
})

test("a listening test's journal of version 1 opens whole", async () => {
  const records = await new Journal(join(folder, 'listening-v1.journal')).read()
  expect(parseJournal(records)).toMatchObject({
    ...records[0],
    run: JSON.parse(text).listening[0],
    projectPath: '/music/mine.auricle',
  })
})

test("a fit's journal of version 1 opens whole", async () => {
  const path = join(tempFolder(), 'fit.journal')
  copyFileSync(join(folder, 'fit-v1.journal'), path)
  expect((await StoredFit.find(path)).state).toMatchObject({
    seed: 4,
    trials: JSON.parse(text).stack.find(({ type }) => type === 'fit').trials,
    wanted: 60,
    head: { itdScale: 1.05 },
    check: { seed: 5, of: 'abc', answersDeg: [30], wanted: 20 },
  })
})
