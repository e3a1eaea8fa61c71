import fc from 'fast-check'
import { beforeAll, describe, expect, test } from 'vitest'
import { historyStepsOf } from '../../src/main/files/export/stage-summary'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { spreadSample } from '../../src/shared/hrtf/grid'
import { bakedStagesOf, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { orderProblems, placeFor } from '../../src/shared/stages/stack/order'
import { definitionOf, STAGE_TYPES, stageSchema } from '../../src/shared/stages/stack/stage-list'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { startFrom, STARTING_POINTS } from '../../src/shared/stages/stack/starting-points'
import { withStages } from '../../src/shared/stages/stack/with-stages'
import { errorDb, impulse, ringDirections, setOf, syntheticSet } from '../support/signals'
import { ACTIVE } from '../support/stage-examples'
import { levelDb, run } from './support'

const example = (type) => stageSchema.parse({ type, ...ACTIVE[type] })
const stackOf = (...texts) => texts.map(parseStage)
const HEADPHONES = JSON.stringify(example('headphones'))
const DEFAULT = ['diffuse-field', 'bass', 'cues']
const head = syntheticSet()

test.each(['diffuse-field', 'fit'])('the headphone EQ acts after a %s stage that follows it', (type) => {
  const [first, without] = [run(head, HEADPHONES, type), run(head, type)]
  expect(first.view.pair(49)).toEqual(run(head, type, HEADPHONES).view.pair(49))
  expect(
    levelDb(first.view.pair(49).left, 3000, 48_000) - levelDb(without.view.pair(49).left, 3000, 48_000),
  ).toBeCloseTo(2, 0)
  expect(historyStepsOf(stackOf(HEADPHONES, type)).at(-1)).toContain('headphones')
})

test('stages added in any order go where they work', () => {
  // A fit replaces an ear size wherever it goes.
  const types = STAGE_TYPES.filter((type) => type !== 'ear-size')
  fc.assert(
    fc.property(fc.shuffledSubarray(types, { minLength: 2 }), (added) => {
      const stack = added.map(example).reduce((so, stage) => so.toSpliced(placeFor(so, stage), 0, stage), [])
      expect(orderProblems(stack).filter(Boolean)).toEqual([])
      if (added.includes('headphones')) expect(stack.at(-1).type).toBe('headphones')
    }),
    { seed: 1, numRuns: 60 },
  )
  expect(placeFor(stackOf('cues', 'fit'), example('elevation'))).toBe(2)
  expect(placeFor(stackOf('bass', 'cues'), example('diffuse-field'))).toBe(0)
})

test.each([
  [
    'cues',
    'fit',
    'Cues comes before Fit, which replaces the spectral cues, and so erases it. Move Cues after Fit.',
  ],
  ['elevation:shiftDeg=10', 'fit', /erases it\. Move Elevation after Fit\.$/],
  ['ear-size:frequencyScale=1.1', 'fit', /erases it\. Bypass/],
  ['bands', 'diffuse-field', /takes out/],
  ['cues:leftGainDb=2', 'symmetry', /one side/],
  [
    '{"type":"eq","filters":[{"shape":"low-shelf","frequencyHz":80,"gainDb":4}]}',
    'bass',
    /below the crossover/,
  ],
  ['{"type":"eq","filters":[{"gainDb":4,"ear":"left"}]}', 'mirror', /other ear/],
])('%s before %s gets a warning, and none after it or bypassed', (earlier, later, warning) => {
  expect(run(head, earlier, later).notices[0][0]).toMatch(warning)
  expect(orderProblems(stackOf(later, earlier))).toEqual([null, null])
  expect(orderProblems([parseStage(earlier), { ...parseStage(later), enabled: false }])).toEqual([null, null])
})

test('an order that does no harm gets no warning', () => {
  expect(
    orderProblems(
      stackOf('cues', '{"type":"eq","filters":[{"frequencyHz":5000,"gainDb":4}]}', 'symmetry', 'bass'),
    ),
  ).toEqual(Array(4).fill(null))
})

test("a starting point keeps the stack's tuning, and says what it changes", () => {
  const tuned = stackOf('diffuse-field:limitDb=9,enabled=false', 'bass', 'cues:gainDb=8,front=2')
  const [front, , bass] = STARTING_POINTS.map((point) => startFrom(tuned, point))
  const after = withStages(tuned, front.stages)
  expect(after).toEqual([
    { ...tuned[0], enabled: true },
    tuned[1],
    tuned[2],
    parseStage('contrast:exponent=0.1'),
  ])
  expect(front.changes).toBe('Adds Contrast. Switches on Diffuse field.')
  expect(bass.changes).toBe('Switches on Diffuse field. Changes Bass from 200 Hz to 300 Hz.')
  expect(startFrom(after, STARTING_POINTS[0]).changes).toBe('The stack has all of this already.')
})

test("a stage that an export's History already holds says so", () => {
  const steps = historyStepsOf([...stackOf(...DEFAULT), example('eq'), example('fit'), example('head-size')])
  const History = ['Measured', ...steps.map((step) => `Auricle: ${step}`)].join('\r\n')
  const exported = { ...head, metadata: { History } }
  expect(bakedStagesOf(exported)).toEqual([...DEFAULT, 'eq', 'fit', 'head-size'])
  expect(run(exported, 'cues', 'contrast').notices).toEqual([
    [expect.stringMatching(/exported with Cues in it, so Cues now acts twice/)],
    [],
  ])
  const withEq = { ...head, metadata: { History: `Auricle: ${historyStepsOf(stackOf(HEADPHONES))}` } }
  expect(run(withEq, 'diffuse-field').notices[0][0]).toMatch(
    /headphone EQ in it, which Diffuse field takes out/,
  )
})

describe('tails', () => {
  let kemar
  beforeAll(async () => void (kemar = (await readSofa(bundledSetPath())).set))

  /** Each stage on the last one's whole output. */
  const untrimmed = (set, texts) =>
    stackOf(...texts).reduce((input, stage) => {
      const { taps, evaluate } = definitionOf(stage.type).prepare(stage, input, input)
      return { ...input, taps, pair: evaluate }
    }, viewOf(set))

  test('the default stack on KEMAR has 1024 taps, and what it drops is 80 dB down', () => {
    const [{ view }, whole] = [run(kemar, ...DEFAULT), untrimmed(kemar, DEFAULT)]
    expect([view.taps, whole.taps]).toEqual([1024, 1790])
    for (const { index } of spreadSample(kemar.positions))
      expect(errorDb(view.pair(index).left, whole.pair(index).left)).toBeLessThan(-80)
  })

  test('do not pile up over 30 stages', () => {
    expect(run(kemar, ...DEFAULT, ...Array(27).fill('cues:gainDb=0.2')).view.taps).toBe(1024)
  })

  test('a direction that ends later than the others keeps its ringing', () => {
    const late = setOf(ringDirections(30, [0]), (_, index) =>
      Array(2).fill(impulse(256, index === 1 ? 255 : 0)),
    )
    expect(errorDb(run(late, 'cues').view.pair(1).left, untrimmed(late, ['cues']).pair(1).left)).toBeLessThan(
      -80,
    )
  })
})
