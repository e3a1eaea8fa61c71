import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { readWav } from '../../src/main/files/wav/reader'
import { gradeBasic } from '../../src/shared/quality/peaq/basic'
import { signalFrom } from '../../src/shared/quality/peaq/signal'
import { needs, referencePath } from '../support/needs'

const TOLERANCE = 1e-4
const present = needs('reference')
const vector = (name) => referencePath('peaq', 'vectors', name)
const pairs = present ? JSON.parse(readFileSync(vector('expected.json'), 'utf8')).pairs : []

describe.runIf(present)('PEAQ basic against GstPEAQ', () => {
  it('has all 24 vectors', () => expect(pairs).toHaveLength(24))

  it.each(pairs)('$name', ({ ref, test, basic }) => {
    const [reference, damaged] = [ref, test].map((name) => signalFrom(readWav(vector(name)).channels))
    const grade = gradeBasic(reference, damaged)
    expect(Math.abs(grade.odg - basic.ODG)).toBeLessThan(TOLERANCE)
    expect(Math.abs(grade.di - basic.DI)).toBeLessThan(TOLERANCE)
    expect(Object.keys(grade.movs).sort()).toEqual(Object.keys(basic.MOVs).sort())
    for (const [name, expected] of Object.entries(basic.MOVs))
      expect(Math.abs(grade.movs[name] - expected), name).toBeLessThanOrEqual(TOLERANCE * Math.abs(expected))
  })
})
