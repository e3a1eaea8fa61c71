import { copyFileSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { FIT_JOURNAL } from '../../src/main/features/fit/stored-fit'
import { TEST_JOURNAL } from '../../src/main/features/listening/stored-test'
import { MEASURING_JOURNAL } from '../../src/main/features/measure/stored-measuring'
import { readProject, writeProject } from '../../src/main/files/project-file'
import { packageRoot } from '../../src/main/files/resources'
import { Journal } from '../../src/main/session/journal'
import { storedProjectSchema } from '../../src/shared/project/migrations'
import { DEFAULT_FORMAT } from '../../src/shared/render/renderers/scene/settings'
import { tempFolder } from '../support/folders'

const folder = join(packageRoot(), 'test/fixtures')
const PROJECT = join(folder, 'version-1-full.auricle')
const text = readFileSync(PROJECT, 'utf8')

const storedIn = (path) =>
  JSON.parse(readFileSync(path, 'utf8'), (key, value) => (key === 'path' ? resolve(folder, value) : value))
const VERSION_2 = join(folder, 'version-2-full.auricle')
const WITH_LEFT_TEST = join(folder, 'version-2-left.auricle')
const WITH_READINGS = join(folder, 'version-2-readings.auricle')
const MEASURED = join(folder, 'version-2-measured.auricle')
const WITH_STEMS = join(folder, 'version-2-stems.auricle')

test('a version 1 project with every key opens whole', () => {
  const { monitor, loudspeakers, ...stored } = storedIn(PROJECT)
  const [{ loop, loopRegion, ...machine }, { map, ...places }] = [monitor, loudspeakers]
  expect(readProject(PROJECT)).toMatchObject({
    machine,
    project: {
      ...stored,
      version: 2,
      loop: { enabled: loop, region: loopRegion },
      loudspeakers: places,
      channelMaps: [{ programme: stored.programme, map }],
    },
  })
})

test('a version 2 project with every key opens whole', () => {
  const { testedStages, listening, ...stored } = storedIn(VERSION_2)
  const runs = listening.map((run) => ({ ...run, stack: run.stack.map((place) => testedStages[place]) }))
  expect(runs).toMatchObject(storedIn(PROJECT).listening)
  expect(readProject(VERSION_2)).toEqual({ project: { ...stored, listening: runs, leftTests: [] } })
})

test('a version 2 project with a left test opens whole', () => {
  expect(readProject(WITH_LEFT_TEST).project.leftTests).toEqual(storedIn(WITH_LEFT_TEST).leftTests)
})

test('a version 2 project with chosen readings and an impulse response opens whole', () => {
  expect(readProject(WITH_READINGS).project).toMatchObject(storedIn(WITH_READINGS))
})

test('a version 2 project with measured ears opens whole', () => {
  expect(readProject(MEASURED).project).toMatchObject(storedIn(MEASURED))
})

test('a version 2 project with stems and a chosen stream opens whole', () => {
  const { programme, channelMaps } = storedIn(WITH_STEMS)
  const paths = programme.paths.map((path) => resolve(folder, path))
  expect(readProject(WITH_STEMS).project).toMatchObject({ programme: { ...programme, paths }, channelMaps })
})

test("a project stored without the scene's format opens whole, with the default format", () => {
  const { sceneFormat, ...older } = storedIn(PROJECT)
  const path = join(tempFolder(), 'older.auricle')
  writeFileSync(path, JSON.stringify(older))
  expect(sceneFormat).not.toEqual(DEFAULT_FORMAT)
  expect(readProject(path).project).toEqual({ ...readProject(PROJECT).project, sceneFormat: DEFAULT_FORMAT })
})

test('snapshots that were stored without sources open whole', () => {
  const {
    snapshots: { sources: _, ...snapshots },
    ...rest
  } = storedIn(VERSION_2)
  const path = join(tempFolder(), 'older.auricle')
  writeFileSync(path, JSON.stringify({ ...rest, snapshots }))
  expect(readProject(path).project).toStrictEqual({ ...readProject(VERSION_2).project, snapshots })
})

test("an export that was stored with no choice of the fit's headphone correction includes it", () => {
  const stored = storedIn(VERSION_2)
  delete stored.lastExport.headphoneCorrection
  const path = join(tempFolder(), 'older.auricle')
  writeFileSync(path, JSON.stringify(stored))
  expect(readProject(path).project.lastExport).toEqual({ ...stored.lastExport, headphoneCorrection: true })
})

test("a snapshot's source is stored relative to the project", async () => {
  const { project } = readProject(VERSION_2)
  const path = join(realpathSync(tempFolder()), 'moved.auricle')
  project.snapshots.sources.b.path = join(path, '../sets/b.sofa')
  await writeProject(path, project)
  expect(JSON.parse(readFileSync(path, 'utf8')).snapshots.sources.b.path).toBe('sets/b.sofa')
  expect(readProject(path).project.snapshots).toEqual(project.snapshots)
})

// The fixture of a released version is frozen, so only the present one follows the schema.
test('the projects of the present version name every key of its schema', () => {
  const keys = new Set<string>()
  const schema = z.toJSONSchema(storedProjectSchema.options.at(-1), { io: 'input', unrepresentable: 'any' })
  JSON.stringify(schema, (key, value) => {
    if (key === 'properties') for (const name of Object.keys(value)) keys.add(name)
    return value
  })
  expect(keys).toContain('lfeLowPassHz')
  const stored = [VERSION_2, WITH_LEFT_TEST, WITH_STEMS, WITH_READINGS, MEASURED]
    .map((path) => readFileSync(path, 'utf8'))
    .join()
  expect([...keys].filter((key) => !stored.includes(`"${key}":`))).toEqual([])
})

test("a listening test's journal of version 1 opens whole", () => {
  const path = join(tempFolder(), 'listening.journal')
  copyFileSync(join(folder, 'listening-v1.journal'), path)
  expect(Journal.find(path, TEST_JOURNAL).state).toMatchObject({
    ...JSON.parse(readFileSync(path, 'utf8').split('\n')[0]),
    run: JSON.parse(text).listening[0],
    projectPath: '/music/mine.auricle',
  })
})

test("a fit's journal of version 1 opens whole", () => {
  const path = join(tempFolder(), 'fit.journal')
  copyFileSync(join(folder, 'fit-v1.journal'), path)
  expect(Journal.find(path, FIT_JOURNAL).state).toMatchObject({
    seed: 4,
    trials: JSON.parse(text).stack.find(({ type }) => type === 'fit').trials,
    wanted: 60,
    head: { itdScale: 1.05 },
    check: { seed: 5, of: 'abc', answersDeg: [30], wanted: 20 },
    highestHz: null,
    skipped: 0,
    enhanced: false,
    corrected: true,
  })
})

test("a fit's journal of version 2 opens whole", () => {
  const path = join(tempFolder(), 'fit.journal')
  copyFileSync(join(folder, 'fit-v2.journal'), path)
  expect(Journal.find(path, FIT_JOURNAL).state).toMatchObject({
    trials: [{ answerDeg: 60 }],
    skipped: 1,
    highestHz: 13_000,
    practised: true,
    enhanced: true,
    corrected: false,
    earlierChecks: [{ seed: 5, answersDeg: [30, null] }],
    check: { seed: 6, answersDeg: [] },
  })
})

test("a measurement's journal opens whole", () => {
  const path = join(tempFolder(), 'measuring.journal')
  copyFileSync(join(folder, 'measuring-v1.journal'), path)
  expect(Journal.find(path, MEASURING_JOURNAL).state).toEqual({
    directions: 11,
    sweepSeconds: 5,
    folder: '/music/measurements/ears',
    sampleRateHz: 48_000,
    takes: [{ file: 'FL.wav', levelDbfs: -15 }],
  })
})
