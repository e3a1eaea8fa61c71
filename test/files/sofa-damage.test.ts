import { readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { withSofaFile } from '../../src/main/files/sofa/hdf5'
import { readSofa } from '../../src/main/files/sofa/reader'
import { seededRandom } from '../../src/shared/dsp/random'
import { Refusal } from '../../src/shared/refusal'
import { foreignSofa, refusalOf, spherical } from './fixtures'

const part = { shape: [1, 2, 3], data: [1, 2, 3, 4, 5, 6] }

test.each([
  [
    'emitters',
    {
      'Data.IR': { ...part, shape: [1, 2, 1, 3] },
      EmitterPosition: spherical([0, 0, 1], [30, 0, 1], [60, 0, 1]),
    },
  ],
  [
    'spectra',
    { 'Data.IR': null, 'Data.Real': part, 'Data.Imag': part, N: { shape: [3], data: [90, 900, 9000] } },
  ],
  [
    'sections',
    { 'Data.IR': null, 'Data.SOS': { shape: [1, 2, 6], data: [1, 2, 1, 1, 0.5, 0.2, 1, 2, 1, 1, 0.5, 0.2] } },
  ],
])('damaged %s give a finite set or a refusal, and read again once mended', async (_, variables) => {
  const path = await foreignSofa(variables)
  const whole = readFileSync(path)
  const clean = await readSofa(path)
  // The global heap has a test of its own, since it waits for the time limit.
  const heap = whole.indexOf('GCOL')
  const used = [...whole.keys()].filter((at) => whole[at] && (at < heap || at >= heap + 4096))
  const random = seededRandom(9)
  let refused = 0
  for (let round = 0; round < 25; round++) {
    writeFileSync(path, whole.with(used[Math.floor(random() * used.length)], Math.floor(random() * 256)))
    const result = await readSofa(path).catch((error) => error)
    if (result instanceof Refusal) refused++
    else
      expect(
        [...result.set.responses, ...result.set.positions.flatMap(Object.values)].every(Number.isFinite),
      ).toBe(true)
  }
  expect(refused).toBeGreaterThan(5)
  writeFileSync(path, whole)
  expect(await readSofa(path)).toEqual(clean)
})

test('a heap on which HDF5 loops for ever is refused, and the reader still works', async () => {
  const path = await foreignSofa()
  const whole = readFileSync(path)
  // The first object becomes free space of size 0.
  const first = whole.indexOf('GCOL') + 16
  writeFileSync(path, Buffer.from(whole).fill(0, first, first + 16))
  expect(await refusalOf(path, () => withSofaFile(path, () => null, 700))).toContain('no progress')
  writeFileSync(path, whole)
  expect([...(await readSofa(path)).set.responses]).toEqual([1, 0.5, 0.25, 0.125])
})
