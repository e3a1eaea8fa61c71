import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readElevationTable } from '../../src/main/files/learned-file'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { nearestIndex } from '../../src/shared/hrtf/grid'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { ElevationRule } from '../../src/shared/models/elevation-rule'
import { levelDb, worst } from '../stages/support'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'

const FIXTURE = join(import.meta.dirname, '../fixtures/learned-v1.json')
const AHEAD = { azimuthDeg: 0, elevationDeg: 0 }

/** Impulses that gain 1 dB for each 10° of elevation. */
function risingSet(
  sampleRateHz: number,
  stepDeg: number,
  gain: number,
  lowestDeg: number,
  highestDeg: number,
) {
  const positions = []
  for (let elevationDeg = lowestDeg; elevationDeg <= highestDeg; elevationDeg += stepDeg)
    for (let azimuthDeg = 0; azimuthDeg < (elevationDeg === 90 ? 1 : 360); azimuthDeg += stepDeg)
      positions.push({ azimuthDeg, elevationDeg, radiusM: 1 })
  const responses = new Float64Array(positions.length * 16)
  positions.forEach(
    ({ elevationDeg }, at) =>
      (responses[16 * at] = responses[16 * at + 8] = gain * 10 ** (elevationDeg / 200)),
  )
  return { sampleRateHz, taps: 8, positions, responses, metadata: {} }
}

function expectRising(path: string) {
  const rule = new ElevationRule(readElevationTable(path), 'erb', 10)
  for (const azimuthDeg of [0, 30, 180, 225])
    expect(
      worst([...rule.gainsDb({ azimuthDeg, elevationDeg: 0 }, 30, 'left')].map((db) => db - 3)),
    ).toBeLessThan(0.3)
}

test('learn takes mixed grids, rates and levels, names its skips, and its file serves the stage', async () => {
  const cwd = tempFolder()
  await writeSofa(join(cwd, 'a.sofa'), risingSet(48_000, 15, 1, -45, 90))
  await writeSofa(join(cwd, 'b.SOFA'), risingSet(96_000, 10, 0.02, -50, 90))
  await writeSofa(join(cwd, 'c.sofa'), risingSet(32_000, 20, 1, -20, 60))
  await writeSofa(join(cwd, 'plane.sofa'), risingSet(44_100, 10, 1, 0, 0))
  writeFileSync(join(cwd, 'broken.sofa'), 'not a set')
  const { code, stdout, stderr } = await auricle(['learn', '.', '-o', 'out.json', '--json'], { cwd })
  expect(code).toBe(0)
  expect(JSON.parse(stdout)).toMatchObject({
    used: ['a.sofa', 'b.SOFA', 'c.sofa'],
    subjects: { elevation: 3, fit: 2, measure: 2 },
    skipped: [
      { file: 'broken.sofa' },
      { file: 'c.sofa', model: 'fit' },
      { file: 'c.sofa', model: 'measure' },
      { file: 'plane.sofa', model: 'elevation' },
      { file: 'plane.sofa', model: 'fit' },
      { file: 'plane.sofa', model: 'measure' },
    ],
  })
  expect(stderr).toMatch(/\[5\/5\] Skipped plane.sofa .*too few elevations/)
  expectRising(join(cwd, 'out.json'))

  const stage = 'elevation:model=out.json,shiftDeg=45'
  expect(await auricle(['personalize', 'a.sofa', '--stage', stage, '-o', 'up.sofa'], { cwd })).toMatchObject({
    code: 0,
  })
  const { set } = await readSofa(join(cwd, 'up.sofa'))
  expect(levelDb(viewOf(set).pair(nearestIndex(set.positions, AHEAD)).left, 5000, 48_000)).toBeCloseTo(4.5, 0)
}, 30_000)

test('learn pools several folders, whose files may share names, and learns only the model asked for', async () => {
  const cwd = tempFolder()
  for (const folder of ['one', 'two']) {
    mkdirSync(join(cwd, folder))
    await writeSofa(join(cwd, folder, 'a.sofa'), risingSet(48_000, 15, 1, -45, 90))
  }
  await Promise.all(
    ['fit', 'elevation', 'measure'].map(async (model) => {
      const { stdout } = await auricle(
        ['learn', 'one', 'two', '--only', model, '-o', `${model}.json`, '--json'],
        { cwd },
      )
      const { used, subjects } = JSON.parse(stdout)
      expect([used, subjects]).toEqual([['one/a.sofa', 'two/a.sofa'], { [model]: 2 }])
      const stored = JSON.parse(readFileSync(join(cwd, `${model}.json`), 'utf8'))
      expect(Object.keys(stored)).toEqual(['format', 'version', 'subjects', model])
    }),
  )
}, 30_000)

test('a folder with nothing usable is refused, and nothing is written', async () => {
  const cwd = tempFolder()
  writeFileSync(join(cwd, 'broken.sofa'), '')
  const { code, stderr } = await auricle(['learn', '.', '-o', 'out.json'], { cwd })
  expect([code, existsSync(join(cwd, 'out.json'))]).toEqual([1, false])
  expect(stderr).toContain('No SOFA file in . can be learned from')
}, 30_000)

test('a version 1 file opens, however it was saved, and a damaged or newer one is refused', () => {
  expectRising(FIXTURE)
  const [text, path] = [readFileSync(FIXTURE, 'utf8'), join(tempFolder(), 'edited.json')]
  const reading = (content: string | Buffer) => () => (writeFileSync(path, content), readElevationTable(path))
  for (const encoding of ['utf8', 'utf16le'] as const)
    expect(reading(Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, encoding))()).toEqual(
      readElevationTable(FIXTURE),
    )
  expect(reading(text.slice(0, 999))).toThrow('is not a whole file')
  expect(reading(text.replace('"version": 1', '"version": 2'))).toThrow('newer Auricle')
  expect(reading(text.replace('"rows": [', '"rows": ["AA",'))).toThrow('damaged at elevation.rows')
  expect(reading(text.replace('"elevation"', '"other"'))).toThrow('holds no elevation rules')
})
