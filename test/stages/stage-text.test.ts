import fc from 'fast-check'
import { expect, it } from 'vitest'
import { WrongCall } from '../../src/shared/refusal'
import {
  STAGE_TYPES,
  stageSchema,
  defaultStage,
  numberSpecsOf,
} from '../../src/shared/stages/stack/stage-list'
import { checkStage, formatStage, parseStage } from '../../src/shared/stages/stack/stage-text'

it('fills in the defaults', () => {
  expect(parseStage('cues')).toMatchObject({ enabled: true, gainDb: 5, front: 1, above: 1, behind: 1 })
  expect(parseStage('bass')).toEqual({ type: 'bass', enabled: true, crossoverHz: 200 })
  expect(parseStage('diffuse-field')).toEqual({
    type: 'diffuse-field',
    enabled: true,
    limitDb: 15,
    ears: 'both',
  })
})

it.each([
  'cues:gainDb=-2.5,front=2',
  'Cues:GAINDB=-2,5,Front=2,enabled=True',
  ' cues : gainDb = −2.5, front=+2, ',
  '{"type":"cues","gainDb":-2.5,"front":2}',
])('reads %s', (text) =>
  expect(parseStage(text)).toEqual({ ...defaultStage('cues'), gainDb: -2.5, front: 2 }),
)

it.each([
  ['sparkle', /no stage "sparkle"; the stages are cues, /],
  ['', /no stage ""/],
  ['constructor', /no stage "constructor"/],
  ['cues:gain=3', /no parameter "gain"; it takes gainDb, /],
  ['cues:__proto__=3', /no parameter "__proto__"/],
  ['cues:gainDb=99', /gainDb must be a number from -20 to 20, not 99/],
  ['cues:leftGainDb=1e999', /leftGainDb must be a number .* not Infinity/],
  ['bass:crossoverHz=', /crossoverHz must be a number from 50 to 1000, not ""/],
  ['bass:crossoverHz=0x80', /not "0x80"/],
  ['bass:crossoverHz=1,000', /"000" is not key=value/],
  ['cues:gainDb=2,gainDb=3', /"gainDb" is given twice/],
  ['cues:enabled=1', /enabled must be true or false, not 1/],
  ['{"type":"cues"', /not valid JSON/],
  ['[1]', /must be an object/],
  ['{"gainDb":1}', /needs a "type"/],
  [
    '{"type":"cues","sections":{"front":[{"frequencyHz":5}]}}',
    /sections\.front\[0\]\.frequencyHz must be at least 100, not 5/,
  ],
  ['{"type":"cues","sections":{"front":[{}]}}', /frequencyHz is missing/],
  ['{"type":"cues","sections":{"below":[]}}', /"sections\.below" is not a known setting/],
])('refuses %s in one sentence', (text, cause) => {
  expect(() => parseStage(text)).toThrow(WrongCall)
  expect(() => parseStage(text)).toThrow(cause)
  expect(() => parseStage(text)).toThrow(/^[A-Z](?:(?!\. ).)*\.$/)
})

it.each(STAGE_TYPES)('writes any %s stage so that it reads back the same', (type) => {
  const numbers = Object.entries(numberSpecsOf(type)).map(([name, { min, max }]) => [
    name,
    stageSchema.safeParse({ type, [name]: min + 1e-3 }).success
      ? fc.double({ min, max, noNaN: true }).map((value) => value + 0)
      : fc.integer({ min, max }),
  ])
  const values = fc.record({ enabled: fc.boolean(), ...Object.fromEntries(numbers) }, { requiredKeys: [] })
  fc.assert(
    fc.property(values, (given) => {
      const stage = checkStage({ type, ...given })
      expect(parseStage(formatStage(stage))).toEqual(stage)
    }),
    { seed: 1, numRuns: 50 },
  )
})

it('writes the short form unless sections were edited', () => {
  expect(formatStage(parseStage('bass'))).toBe('bass:crossoverHz=200')
  const edited = parseStage('{"type":"cues","sections":{"above":[]}}')
  expect(formatStage(edited)).toMatch(/^\{"type":"cues"/)
  expect(parseStage(formatStage(edited))).toEqual(edited)
})

it('says so when a parameter must be whole', () => {
  expect(() => parseStage('elevation:bands=2.5')).toThrow(
    'bands must be a whole number from 1 to 256, not 2.5',
  )
})
