import { readdirSync, readFileSync, statSync } from 'node:fs'
import { expect, it } from 'vitest'
import { bundledMeasurePrior } from '../../src/main/files/measure/prior'
import { resourcePath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { sum } from '../../src/shared/dsp/averages'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { unpack } from '../../src/shared/models/fit/packing'
import { measuredSubjectOf } from '../../src/shared/models/measured/learner'
import { meanItdUs } from '../../src/shared/models/measured/prior'
import { needs, referencePath } from '../support/needs'

const prior = bundledMeasurePrior()
const names: string[] = JSON.parse(readFileSync(resourcePath('measure-prior.json'), 'utf8')).subjects

it('keeps the bundled tables under 3 MB, and the people who judge the method out of them', () => {
  const tables = readdirSync(resourcePath()).filter((name) => name.endsWith('.json'))
  expect(sum(tables.map((name) => statSync(resourcePath(name)).size))).toBeLessThan(3e6)
  expect([...new Set(names.map((name) => name.split('/')[0]))]).toEqual(['cipic', 'listen', 'sadie'])
})

it("has a head's delays", () => {
  const [left, ahead, right] = [90, 0, -90].map((azimuthDeg) =>
    meanItdUs(prior, { azimuthDeg, elevationDeg: 0 }),
  )
  expect(Math.abs(left - 700)).toBeLessThan(40)
  expect(ahead).toBe(0)
  expect(right).toBeCloseTo(-left, 6)
})

it.runIf(needs('reference'))('holds a subject as the learner makes them now', async () => {
  const { sphereDb } = measuredSubjectOf(viewOf((await readSofa(referencePath('sofa', names[60]))).set))
  const [meanDb, ownDb] = [unpack(prior.mean, 0.05, 2), unpack(prior.subjects[60], 0.5, 1)]
  expect(Math.max(...sphereDb.map((db, at) => Math.abs(db - meanDb[at] - ownDb[at])))).toBeLessThan(0.28)
})
