import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { numberOption } from '../../src/main/cli/options/options'
import { readHeadphoneEq } from '../../src/main/files/eq/eq-text'
import { readScene } from '../../src/main/files/lab/scene-file'
import { readProject } from '../../src/main/files/project-file'
import { eqGainsDb } from '../../src/shared/dsp/headphone-eq'
import { Refusal } from '../../src/shared/refusal'
import { tempFolder } from '../support/folders'

const folder = tempFolder()
const PROJECT = readFileSync(new URL('../fixtures/version-1.auricle', import.meta.url), 'utf8')
const SCENE = `{"sources": [
  {"file": "Flöte 1.wav", "name": "TRUE", "azimuthDeg": 30, "gainDb": 7.5,
   "path": [{"timeSeconds": 1, "azimuthDeg": 90, "elevationDeg": 10}]}
]}`
const EQ =
  'Preamp: -5.2 dB\nFilter 1: ON PK Fc 1200 Hz Gain -3.1 dB Q 1.8\nChannel: L\nFilter 2: ON LS Fc 105 Hz Gain 5.5 dB Q 0.71\nGraphicEQ: 100 -2; 400 -8\n'

function saved(content) {
  writeFileSync(join(folder, 'my file é'), content)
  return join(folder, 'my file é')
}

const JSON_FILES = [
  ['project', PROJECT, async (path) => readProject(path)],
  ['scene', SCENE, async (path) => readScene(path)],
] as const

test.each(JSON_FILES)('a %s as people save it equals the clean one', async (_, text, read) => {
  const clean = await read(saved(text))
  for (const variant of [
    `// mine\n${text.replace('[', '[ /* "a", */')}`,
    text.replace(/\s*}\s*$/, ',}'),
    text.replaceAll('\n', '\r').replaceAll('  ', '\u00a0'),
    Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    Buffer.from(text, 'latin1'),
    text.replace(/"\w+":/g, (key) => key.toUpperCase()).replace('"bass"', '"Bass"'),
    text.replace('7.5', '"7,5"'),
  ])
    expect(await read(saved(variant))).toEqual(clean)
})

test.each(JSON_FILES)('a fault in a %s is named with its line', async (_, text, read) => {
  const line = text.slice(0, text.indexOf('7.5')).split('\n').length
  for (const [value, cause] of [
    ['7,5', /decimals take a point/],
    ['“7”', /straight double quotes/],
    ['999', /gainDb must be/],
    ['7, "GainDb": 8', /given twice/],
    ['7, "gian": 8', /gian/],
    ['"1,000"', /gainDb must be/],
  ] as const) {
    const { message } = await read(saved(text.replace('7.5', value))).catch((error) => error)
    expect(message).toMatch(cause)
    expect(message).toMatch(new RegExp(`line ${line}\\b`))
  }
  await expect(read(saved('{"a":'.repeat(50_000)))).rejects.toThrow(/nested too deeply/)
})

test('null in a project is refused, and does not become the default', async () => {
  expect(() => readProject(saved(PROJECT.replace('7.5', 'null')))).toThrow(/gainDb .* not null/)
})

test('free text keeps its case, and a file is found however its accents are composed', () => {
  const file = join(folder, 'Flöte 1.wav'.normalize('NFD'))
  writeFileSync(file, '')
  const [source] = readScene(saved(SCENE)).sources
  expect([source.name, readFileSync(source.file, 'utf8')]).toEqual(['TRUE', ''])
})

test('a flag takes a decimal comma, but not one that may group thousands', () => {
  const read = numberOption('--value', -10, 96_000)
  expect(['-3,5', '0,125'].map(read)).toEqual([-3.5, 0.125])
  expect(() => read('48,000')).toThrow(/not "48,000"/)
})

const eqGains = async (path) =>
  readHeadphoneEq(path).channels.map((channel) => [...eqGainsDb(channel, [20, 1000, 20_000], 48_000)])
const PIECES = [
  '',
  ...'09-,."{}[]\n\0\\',
  '1e999',
  'null',
  'NaN',
  '/*',
  '"__proto__":1,',
  '"constructor":{},',
]

test.each([...JSON_FILES, ['headphone EQ', EQ, eqGains]] as const)(
  'a damaged %s gives finite values or a refusal that names the file',
  async (_, text, read) => {
    const outcomes = new Set()
    const edit = fc.tuple(fc.nat(text.length), fc.nat(3), fc.constantFrom(...PIECES))
    await fc.assert(
      fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 2 }), async (edits) => {
        const path = saved(
          edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text),
        )
        const result = await read(path).catch((error) => error)
        outcomes.add(result instanceof Error)
        if (result instanceof Error) return result instanceof Refusal && result.message.includes(path)
        let finite = true
        JSON.stringify(result, (_key, value) => {
          if (typeof value === 'number') finite &&= Number.isFinite(value)
          return value
        })
        return finite
      }),
      { seed: 9, numRuns: 200 },
    )
    expect(outcomes.size).toBe(2)
  },
)
