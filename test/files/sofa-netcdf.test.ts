import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { withSofaFile } from '../../src/main/files/sofa/hdf5'
import { withNetcdfFile } from '../../src/main/files/sofa/netcdf/file'
import { contentOf, readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { seededRandom } from '../../src/shared/dsp/random'
import { needs } from '../support/needs'
import { newPath, sameBytes } from './fixtures'

const SAMPLES = Array.from({ length: 5 * 2 * 37 }, (_, at) => ((at * 7919) % 2003) + 1)

/** Five directions of 37 taps, as netCDF's own tool writes them. */
function generated(type, storage, { attributes = [], axes = 'M, R, N' } = {}) {
  const [text, path] = [newPath('cdl'), newPath('sofa')]
  writeFileSync(
    text,
    `netcdf set { dimensions: M = 5; R = 2; N = 37; C = 3; I = 1; E = 1;
    variables: ${type} Data.IR(${axes}); ${storage.map((line) => `Data.IR:${line};`).join(' ')}
    double Data.SamplingRate(I); double SourcePosition(M, C); SourcePosition:Type = "spherical";
    :SOFAConventions = "SimpleFreeFieldHRIR"; ${attributes.join('\n')}
    data: Data.IR = ${SAMPLES}; Data.SamplingRate = 48000;
    SourcePosition = 0,0,1, 90,0,1, 180,0,1, 270,0,1, 0,90,1; }`,
  )
  execFileSync('ncgen', ['-k', 'nc4', '-o', path, text])
  return path
}

const comparable = ({ set, ...rest }) => JSON.stringify({ ...rest, set: { ...set, responses: null } })

async function expectAsLibrary(path) {
  const [direct, library] = [withNetcdfFile(path, contentOf), await withSofaFile(path, contentOf)]
  expect(comparable(direct)).toBe(comparable(library))
  expect(sameBytes(direct.set.responses, library.set.responses)).toBe(true)
  return direct.set
}

const withNcgen = test.runIf(needs('ncdump'))
const PACKED = ['_ChunkSizes = 2, 1, 20', '_Shuffle = "true"', '_DeflateLevel = 1']

withNcgen.each([
  ['double', []],
  ['double', ['_Storage = "compact"']],
  ['double', ['_ChunkSizes = 1, 1, 1']],
  ['double', [...PACKED, '_Endianness = "big"']],
  ['float', []],
  ['float', PACKED],
  ['int', ['_ChunkSizes = 5, 2, 37', '_DeflateLevel = 9']],
  ['short', PACKED],
])('%s samples stored as %j are read without the library', async (type, storage) => {
  const path = generated(type, storage)
  expect([...(await expectAsLibrary(path)).responses]).toEqual(SAMPLES)
  const rows = withNetcdfFile(path, (file) => {
    const into = new Float64Array(3 * 74)
    file.variable('Data.IR').readInto([1, 4], into)
    return into
  })
  expect([...rows]).toEqual(SAMPLES.slice(74, 4 * 74))
})

withNcgen(
  'many, long and variable-length attributes, and named dimensions, are read as the library reads them',
  async () => {
    const attributes = [
      ...Array.from({ length: 60 }, (_, at) => `:Note${99 - at} = "${'ö'.repeat(at)}";`),
      `:History = "${'long '.repeat(2000)}";`,
      'string :Title = "Köln", "two";',
      ':Count = 3;',
    ]
    const path = generated('double', [], { attributes, axes: 'M, R, E, N' })
    expect((await expectAsLibrary(path)).metadata.Title).toBe('Köln\ntwo')
    expect(withNetcdfFile(path, (file) => file.variable('Data.IR').dimension(2))).toBe('E')
  },
)

test("KEMAR and Auricle's own files are read without the library", async () => {
  await expectAsLibrary(bundledSetPath())
  const path = newPath('sofa')
  await writeSofa(path, (await readSofa(bundledSetPath())).set)
  await expectAsLibrary(path)
})

withNcgen('a filter that only the library has is left to it', async () => {
  const path = generated('double', ['_ChunkSizes = 2, 1, 20', '_Fletcher32 = "true"'])
  expect(() => withNetcdfFile(path, contentOf)).toThrow()
  expect([...(await readSofa(path)).set.responses]).toEqual(SAMPLES)
})

withNcgen('a damaged byte is either noticed or changes nothing', () => {
  const path = generated('double', PACKED)
  const whole = readFileSync(path)
  const read = () => withNetcdfFile(path, (file) => [file.attributes, [...file.variable('Data.IR').values()]])
  const clean = JSON.stringify(read())
  const used = [...whole.keys()].filter((at) => whole[at])
  const random = seededRandom(3)
  let noticed = 0
  for (let round = 0; round < 200; round++) {
    const at = used[Math.floor(random() * used.length)]
    writeFileSync(path, whole.with(at, whole[at] ^ (1 << (round % 8))))
    let content = clean
    try {
      content = JSON.stringify(read())
    } catch {
      noticed++
    }
    expect(content).toBe(clean)
  }
  expect(noticed).toBeGreaterThan(80)
})
