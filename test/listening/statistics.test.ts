import { describe, expect, test } from 'vitest'
import { triplePole } from '../../src/shared/listening/scoring/directions'
import { differenceEstimate, permutationP } from '../../src/shared/listening/scoring/permutation'
import {
  binomialTail,
  correlationEstimate,
  holm,
  meanEstimate,
  percentEstimate,
  studentQuantile,
} from '../../src/shared/listening/scoring/statistics'
import { methodFigures } from '../support/figures'

const a = [12, 7, 30, 18, 9, 22]
const b = [15, 16, 33, 29, 10, 31]
const hits = (count: number, of: number) => Array.from({ length: of }, (_, index) => Number(index < count))
const near = (value: number, low: number, high: number) => ({
  value: expect.closeTo(value, 5),
  low: expect.closeTo(low, 5),
  high: expect.closeTo(high, 5),
})

describe('against SciPy 1.17', () => {
  test.each([
    [1, 12.706205],
    [2, 4.302653],
    [5, 2.570582],
    [30, 2.042272],
    [1001, 1.962337],
  ])('t at %i degrees of freedom', (degrees, t) => expect(studentQuantile(degrees)).toBeCloseTo(t, 5))

  test('intervals', () => {
    expect(percentEstimate(hits(9, 12).map(Boolean))).toEqual(near(75, 42.814154, 94.513936))
    expect(meanEstimate(a, [0, 180])).toEqual(near(98 / 6, 7.168529, 25.498138))
    expect(correlationEstimate(a, b)).toEqual(near(0.90597, 0.356595, 0.989789))
    expect(differenceEstimate([[a, b]])).toEqual(near(-6, -17.934359, 5.934359))
    expect(differenceEstimate(a.map((value, at) => [[value], [b[at]]]))).toEqual(
      near(-6, -10.352312, -1.647688),
    )
  })

  test('tests', () => {
    expect(binomialTail(12, 16, 0.5)).toBeCloseTo(0.038406372, 8)
    expect(permutationP([[hits(11, 12), hits(5, 12)]])).toBeCloseTo(0.027190739, 8)
    expect(Math.abs(permutationP([[a, b]])! - 0.294372)).toBeLessThan(0.03)
  })
})

test('labels are swapped only within a stratum', () => {
  // Each stratum has one arrangement in six as extreme.
  const stratum = [hits(2, 2), hits(0, 2)] as const
  expect(permutationP([stratum, stratum])).toBeCloseTo(2 / 36, 12)
  // All six pairs fall the same way.
  expect(Math.abs(permutationP(a.map((value, at) => [[value], [b[at]]]))! - 2 / 64)).toBeLessThan(0.01)
})

test('Holm’s correction', () => {
  expect(holm([0.04, null, 0.01, 0.03])).toEqual([0.06, null, 0.03, 0.06])
})

test('an undefined figure is null', () => {
  const nothing = { value: null, low: null, high: null }
  expect(percentEstimate([])).toEqual(nothing)
  expect(correlationEstimate([], [])).toEqual(nothing)
  expect(correlationEstimate([0.1, 0.1, 0.1], [1, 2, 3])).toEqual(nothing)
  expect(meanEstimate([3], [1, 5])).toEqual({ ...nothing, value: 3 })
})

test('triple-pole angles match the reference figures', () => {
  const { rows, tolerance } = methodFigures().weighted_pca.triple_pole
  expect(rows.length).toBeGreaterThan(0)
  for (const [azimuthDeg, elevationDeg, frontBack, leftRight] of rows) {
    const angles = triplePole({ azimuthDeg, elevationDeg })
    expect(Math.abs(angles.frontBackDeg - frontBack)).toBeLessThan(tolerance)
    expect(Math.abs(angles.leftRightDeg - leftRight)).toBeLessThan(tolerance)
  }
})

test('triple-pole angles of a direction behind, left and up', () => {
  expect(triplePole({ azimuthDeg: 135, elevationDeg: 45 })).toEqual({
    frontBackDeg: expect.closeTo(-30, 9),
    leftRightDeg: expect.closeTo(30, 9),
    upDownDeg: 45,
  })
})
