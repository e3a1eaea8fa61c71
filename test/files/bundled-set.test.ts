import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readBundledSet } from '../../src/main/files/sets/bundled-set'
import { bundledSetPath, packageRoot } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { built } from '../support/build'
import { errorDb } from '../support/signals'

test("the build's decoded copy is the bundled file, with MIT's own terms", async () => {
  await built('cli')
  expect(existsSync(join(packageRoot(), 'out/cli/bundled-set.bin'))).toBe(true)
  const [{ set: copy, ...copyRest }, { set, ...rest }] = [
    await readBundledSet(),
    await readSofa(bundledSetPath()),
  ]
  expect(copyRest).toEqual(rest)
  expect(copy.positions).toEqual(set.positions)
  expect([copy.sampleRateHz, copy.taps]).toEqual([44_100, 512])
  expect(copy.metadata).toEqual({ ...set.metadata, License: expect.stringContaining('Gardner') })
  expect(errorDb(copy.responses, set.responses)).toBe(-Infinity)
})
