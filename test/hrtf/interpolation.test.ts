import { describe, expect, it } from 'vitest'
import { EARS, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { neighbourWeights } from '../../src/shared/hrtf/neighbours'
import { errorDb, impulse, ringDirections, setOf, syntheticSet } from '../support/signals'
import { delayFrames, frequenciesUpTo, largest, levelsDb } from './spectra'

const at = (azimuthDeg: number, elevationDeg = 0) => ({ azimuthDeg, elevationDeg })

/** Halfway between two responses, on a ring that is otherwise silent. */
function midway(first: Float64Array, second: Float64Array): Float64Array {
  const set = setOf(ringDirections(30, [0]), (_, index) => {
    const response = [first, second][index] ?? new Float64Array(first.length)
    return [response, response]
  })
  return pairAt(viewOf(set), at(15)).left
}

describe('interpolation', () => {
  const set = syntheticSet()
  const view = viewOf(set)

  it('returns a measured direction bit for bit, and approaches it smoothly', () => {
    const index = set.positions.findIndex(
      (position) => position.azimuthDeg === 330 && position.elevationDeg === 30,
    )
    expect(pairAt(view, at(-30, 30))).toEqual(view.pair(index))
    const differenceDb = (offDeg: number) =>
      errorDb(pairAt(view, at(offDeg - 30, 30)).left, view.pair(index).left)
    expect(differenceDb(0.2) - differenceDb(0.02)).toBeCloseTo(20, 0)
  })

  it.each([1, -1])('puts one impulse of sign %i at tap 23 between taps 20 and 26', (sign) => {
    expect(errorDb(midway(impulse(64, 20, sign), impulse(64, 26, sign)), impulse(64, 23, sign))).toBeLessThan(
      -90,
    )
  })

  it.each([
    { first: 20, second: 25, slipFrames: 0.15 },
    { first: 0, second: 3, slipFrames: 0.35 },
    { first: 0, second: 1, slipFrames: 0.35 },
  ])('is flat at the half tap between $first and $second', ({ first, second, slipFrames }) => {
    const response = midway(impulse(128, first), impulse(128, second))
    expect(largest(levelsDb(response, 48_000, frequenciesUpTo(20_000)))).toBeLessThan(0.05)
    expect(Math.abs(delayFrames(response, 48_000) - (first + second) / 2)).toBeLessThan(slipFrames)
  })

  it('blends levels, and takes no timing from silence', () => {
    expect(errorDb(midway(impulse(64, 20), impulse(64, 26, 0.25)), impulse(64, 23, 0.625))).toBeLessThan(-90)
    expect(errorDb(midway(impulse(64, 20), new Float64Array(64)), impulse(64, 20, 0.5))).toBeLessThan(-90)
    expect(midway(new Float64Array(64), new Float64Array(64))).toEqual(new Float64Array(64))
  })

  it('keeps every magnitude between the neighbours’', () => {
    const levels = (response: Float64Array) => levelsDb(response, 48_000, frequenciesUpTo(20_000))
    for (const direction of [at(7, 11), at(110), at(200, -70), at(283, 80)]) {
      const neighbours = neighbourWeights(set.positions, direction).map(({ index }) => view.pair(index))
      for (const ear of EARS) {
        const theirs = neighbours.map((pair) => levels(pair[ear]))
        const outsideDb = levels(pairAt(view, direction)[ear]).map((db, bin) => {
          const range = theirs.map((curve) => curve[bin])
          return Math.max(0, db - Math.max(...range), Math.min(...range) - db)
        })
        expect(largest(outsideDb)).toBeLessThan(0.05)
      }
    }
  })

  it('negates with the set', () => {
    const negated = viewOf({ ...set, responses: set.responses.map((sample) => -sample) })
    expect(
      errorDb(
        pairAt(negated, at(52, 9)).right.map((sample) => -sample),
        pairAt(view, at(52, 9)).right,
      ),
    ).toBeLessThan(-200)
  })

  it('reads only the neighbours, once', () => {
    const read: number[] = []
    const watched = { ...view, pair: (index: number) => (read.push(index), view.pair(index)) }
    for (const azimuthDeg of [3, 4, 5])
      expect(pairAt(watched, at(azimuthDeg, 10)).left).toHaveLength(view.taps)
    expect(read).toHaveLength(4)
  })
})
