import { basename } from 'node:path'
import fc from 'fast-check'
import { beforeAll, describe, expect, test } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { minimumPhaseOf } from '../../src/shared/dsp/minimum-phase'
import { magnitudeOf } from '../../src/shared/dsp/fft'
import { measuredIndex } from '../../src/shared/hrtf/grid'
import { EARS, type HrtfSet, type HrtfView, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { Refusal } from '../../src/shared/refusal'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { numberSpecsOf, STAGE_TYPES, stageSchema } from '../../src/shared/stages/stack/stage-list'
import { needs } from '../support/needs'
import { errorDb, ringDirections, setOf, syntheticSet } from '../support/signals'
import { ACTIVE, NEUTRAL } from '../support/stage-examples'
import { corpusPaths, energyDb, levelDb } from './support'

const apply = (set: HrtfSet, type: string, parameters: object) =>
  applyStack(viewOf(set), [stageSchema.parse({ type, ...parameters })])

const someIndices = ({ positions }: HrtfView, count: number) => [
  ...new Set(
    Array.from({ length: count }, (_, step) => Math.floor(((step + 0.37) * positions.length) / count)),
  ),
]

const oppositeIndex = ({ positions }: HrtfView | HrtfSet, index: number) =>
  measuredIndex(positions, { ...positions[index], azimuthDeg: 360 - positions[index].azimuthDeg })

function mirrored(set: HrtfSet): HrtfSet {
  const swap = (_, index) => {
    const { left, right } = viewOf(set).pair(oppositeIndex(set, index))
    return [right, left]
  }
  return setOf(set.positions, swap, set.sampleRateHz)
}

const otherSide = (side) => ({ left: 'right', right: 'left' })[side] ?? side

function withSidesSwapped({ leftGainDb, rightGainDb, from, filters, ...rest }) {
  return {
    ...rest,
    ...(filters && {
      filters: filters.map(({ ear, region, ...filter }) => ({
        ...filter,
        ear: otherSide(ear),
        region: region && { ...region, azimuthDeg: -region.azimuthDeg },
      })),
    }),
    ...(rightGainDb !== undefined && { leftGainDb: rightGainDb }),
    ...(leftGainDb !== undefined && { rightGainDb: leftGainDb }),
    ...(from && { from: otherSide(from) }),
  }
}

/** A working example with each of its numbers left alone, or moved anywhere in its range. */
function anyParameters(type) {
  const numbers = Object.entries(numberSpecsOf(type)).map(([name, { min, max, step }]) => [
    name,
    fc
      .integer({ min: Math.ceil(min / step), max: Math.floor(max / step) })
      .map((steps) => Math.min(max, Math.max(min, steps * step))),
  ])
  return fc
    .record(Object.fromEntries(numbers), { requiredKeys: [] })
    .map((drawn) => ({ ...ACTIVE[type], ...drawn }))
    .filter((parameters) => stageSchema.safeParse({ type, ...parameters }).success)
}

const head = syntheticSet({ directions: ringDirections(30, [-90, -60, -30, 0, 30, 60, 90]) })

test('every stage has its examples', () => {
  expect(Object.keys(ACTIVE).sort()).toEqual([...STAGE_TYPES].sort())
})

test.each(Object.keys(NEUTRAL))('%s with neutral parameters changes no magnitude', (type) => {
  const output = apply(head, type, NEUTRAL[type])
  for (const index of someIndices(output, 8))
    for (const ear of EARS)
      for (const hz of [50, 400, 3000, 8000, 16_000, 22_000])
        expect(levelDb(output.pair(index)[ear], hz, 48_000)).toBeCloseTo(
          levelDb(viewOf(head).pair(index)[ear], hz, 48_000),
          4,
        )
})

test.each(STAGE_TYPES)('%s is finite, and mirrors with its input, whatever its parameters', (type) => {
  const reflection = mirrored(head)
  fc.assert(
    fc.property(anyParameters(type), (parameters) => {
      const [output, other] = [
        apply(head, type, parameters),
        apply(reflection, type, withSidesSwapped(parameters)),
      ]
      for (const index of someIndices(output, 5)) {
        const [pair, opposite] = [output.pair(index), other.pair(oppositeIndex(head, index))]
        expect(pair.left.every(Number.isFinite) && pair.right.every(Number.isFinite)).toBe(true)
        expect(errorDb(opposite.right, pair.left)).toBeLessThan(-100)
        expect(errorDb(opposite.left, pair.right)).toBeLessThan(-100)
      }
    }),
    { seed: 4, numRuns: 6 },
  )
})

function minimumPhaseHead(): HrtfSet {
  const respond = (_, index) =>
    EARS.map((ear) => minimumPhaseOf(magnitudeOf(viewOf(head).pair(index)[ear], 1024), 128))
  return setOf(head.positions, respond)
}

const sets = [
  ['a minimum-phase set', async () => minimumPhaseHead()],
  ...(needs('reference') ? corpusPaths() : []).map((path) => [
    basename(path),
    async () => (await readSofa(path)).set,
  ]),
]

describe.each(sets)('on %s', (name, load) => {
  let set: HrtfSet
  beforeAll(async () => void (set = await load()))

  test.each(STAGE_TYPES)('%s gives sound responses, or refuses in a sentence', (type) => {
    let output: HrtfView
    try {
      output = apply(set, type, ACTIVE[type])
    } catch (error) {
      expect(error).toBeInstanceOf(Refusal)
      expect(error.message).toMatch(/^[A-Z].{20,}\.$/)
      expect(name, 'a full sphere serves every stage').toMatch(/KU100|BRIR|FourPoint|6_points/)
      return
    }
    for (const index of someIndices(output, 4)) {
      const [before, after] = [viewOf(set).pair(index), output.pair(index)]
      const level = ({ left, right }) => Math.max(energyDb(left), energyDb(right))
      expect([after.left.length, after.right.length]).toEqual([output.taps, output.taps])
      expect(Math.abs(level(after) - level(before))).toBeLessThan(20)
    }
  })
})
