import { describe, expect, it } from 'vitest'
import { gaussian, seededRandom } from '../../src/shared/dsp/random'
import { angleBetweenDeg, toDirection, toVector, type Direction } from '../../src/shared/hrtf/direction'
import { measuredIndex, nearestIndex, spreadSample } from '../../src/shared/hrtf/grid'
import { neighbourWeights } from '../../src/shared/hrtf/neighbours'
import { PointSearch } from '../../src/shared/hrtf/point-search'
import { ringDirections } from '../support/signals'
import { largest } from './spectra'

const at = (azimuthDeg: number, elevationDeg = 0) => ({ azimuthDeg, elevationDeg })
const gridOf = (directions: Direction[], radiusM = 1) =>
  directions.map((direction) => ({ ...direction, radiusM }))
const random = seededRandom(3)
const anywhere = (bias = 0) => toDirection([gaussian(random) + bias, gaussian(random), gaussian(random)])
const steps = (from: number, to: number, step: number) =>
  Array.from({ length: (to - from) / step + 1 }, (_, n) => from + n * step)

const GRIDS = {
  rings: gridOf(ringDirections(15, steps(-90, 90, 30))),
  dense: gridOf(ringDirections(2, steps(-88, 88, 2))),
  'no lower cap': gridOf(ringDirections(10, steps(-40, 90, 10))),
  hemisphere: gridOf(ringDirections(30, [0, 30, 60])),
  'horizontal plane': gridOf(ringDirections(5, [0])),
  'median plane': gridOf(ringDirections(180, steps(-40, 90, 10))),
  'raised ring': gridOf(ringDirections(30, [20])),
  'crowded in front': gridOf(Array.from({ length: 1500 }, () => anywhere(1.2))),
  'three points': gridOf([at(0), at(40), at(90)]),
  'two points': gridOf([at(90), at(270)]),
  'one point': gridOf([at(10, 10)]),
}

describe('finding a direction', () => {
  it('agrees with a search by angle', () => {
    const positions = GRIDS['crowded in front']
    for (const direction of Array.from({ length: 20 }, () => anywhere())) {
      const angles = positions.map((position) => angleBetweenDeg(position, direction))
      expect(nearestIndex(positions, direction)).toBe(angles.indexOf(Math.min(...angles)))
    }
  })

  it('knows a measured direction under any name, and no other', () => {
    const positions = gridOf([at(0), at(330), at(45, 90)])
    expect(
      [at(360), at(-30), at(200, 90), at(0.1)].map((direction) => measuredIndex(positions, direction)),
    ).toEqual([0, 1, 2, undefined])
  })

  it('takes the commonest radius, then the largest', () => {
    const ring = ringDirections(90, [0])
    expect(nearestIndex([...gridOf(ring, 0.5), ...gridOf(ring, 2), ...gridOf(ring, 1)], at(90))).toBe(5)
    expect(nearestIndex([...gridOf([at(90)], 2), ...gridOf(ring, 1)], at(90))).toBe(2)
  })
})

describe('area weights', () => {
  it.each(['rings', 'dense', 'crowded in front'] as const)(
    'integrate over the sphere on the grid: %s',
    (name) => {
      const sample = spreadSample(GRIDS[name])
      const average = (axis: number, power: number) =>
        sample.reduce(
          (sum, { index, weight }) => sum + weight * toVector(GRIDS[name][index])[axis] ** power,
          0,
        )
      expect(sample.length).toBeLessThanOrEqual(256)
      expect(average(0, 0)).toBeCloseTo(1, 12)
      expect(largest([0, 1, 2].flatMap((axis) => [average(axis, 1), average(axis, 2) - 1 / 3]))).toBeLessThan(
        0.01,
      )
    },
  )

  it('are the arcs of an uneven ring', () => {
    const weights = spreadSample(gridOf([at(0), at(20), at(90), at(200)])).map(({ weight }) => 360 * weight)
    expect(largest([90, 45, 90, 135].map((deg, index) => weights[index] - deg))).toBeLessThan(0.5)
  })

  it('count a repeated pole once', () => {
    const sample = spreadSample(
      gridOf([
        ...steps(0, 330, 30).flatMap((deg) => [at(deg, 90), at(deg, -90)]),
        ...ringDirections(90, [0]),
      ]),
    )
    expect(sample).toHaveLength(6)
    for (const { weight } of sample) expect(weight).toBeCloseTo(1 / 6, 2)
  })

  it('give a missing cap to its rim', () => {
    const positions = gridOf(ringDirections(30, [-30, 0, 30, 60, 90]))
    const rim = spreadSample(positions).filter(({ index }) => positions[index].elevationDeg === -30)
    expect(rim.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo((1 - Math.sin(Math.PI / 12)) / 2, 2)
  })
})

describe('neighbour weights', () => {
  const weightsOn = (name: keyof typeof GRIDS, direction: Direction) =>
    new Map(neighbourWeights(GRIDS[name], direction).map(({ index, weight }) => [index, weight]))
  const change = (a: Map<number, number>, b: Map<number, number>) =>
    largest([...a.keys(), ...b.keys()].map((index) => (a.get(index) ?? 0) - (b.get(index) ?? 0)))

  it.each(Object.keys(GRIDS) as (keyof typeof GRIDS)[])(
    'are positive, whole and continuous on the grid: %s',
    (name) => {
      const paths = [
        (t: number) => at(t),
        (t: number) => at(0, t),
        (t: number) => at(3.1 * t, 89 * Math.sin(t / 57)),
      ]
      for (const path of paths) {
        for (let start = 0; start < 360; start += name === 'dense' ? 120 : 15) {
          // Halving towards the larger change would close in on any jump.
          let [low, high] = [start, start + 15].map((t) => ({ t, weights: weightsOn(name, path(t)) }))
          const values = [...low.weights.values()]
          expect(Math.min(...values)).toBeGreaterThan(0)
          expect(values.reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 12)
          for (let halving = 0; halving < 18; halving++) {
            const t = (low.t + high.t) / 2
            const middle = { t, weights: weightsOn(name, path(t)) }
            if (change(low.weights, middle.weights) > change(middle.weights, high.weights)) high = middle
            else low = middle
          }
          expect(change(low.weights, high.weights)).toBeLessThan(1e-3)
        }
      }
    },
  )

  it.each(['rings', 'dense', 'no lower cap', 'crowded in front'] as const)(
    'point at the direction on the grid: %s',
    (name) => {
      for (const direction of Array.from({ length: 50 }, () => anywhere())) {
        const weights = [...weightsOn(name, direction)]
        const along = (axis: number) =>
          weights.reduce((sum, [index, weight]) => sum + weight * toVector(GRIDS[name][index])[axis], 0)
        expect(angleBetweenDeg(toDirection([along(0), along(1), along(2)]), direction)).toBeLessThan(0.01)
      }
    },
  )

  it.each(['rings', 'hemisphere', 'horizontal plane'] as const)(
    'stay in the horizontal plane on the grid: %s',
    (name) => {
      expect([...weightsOn(name, at(112)).keys()].map((index) => GRIDS[name][index].elevationDeg)).toEqual([
        0, 0,
      ])
    },
  )

  it('mirror on a symmetric grid', () => {
    const sorted = (direction: Direction) =>
      [...weightsOn('no lower cap', direction).values()].sort((a, b) => a - b)
    for (const elevationDeg of [13, -70]) {
      const [left, right] = [sorted(at(34, elevationDeg)), sorted(at(-34, elevationDeg))]
      expect(largest(left.map((weight, corner) => weight - right[corner]))).toBeLessThan(1e-7)
    }
  })

  it('keep the lateral position above a single plane', () => {
    for (const direction of [at(90, 30), at(32, -60), at(0, 90)]) {
      const weights = [...weightsOn('horizontal plane', direction)]
      const left = weights.reduce(
        (sum, [index, weight]) => sum + weight * toVector(GRIDS['horizontal plane'][index])[1],
        0,
      )
      expect(left).toBeCloseTo(toVector(direction)[1], 3)
    }
  })
})

it('a search gives the points that a pass over them all gives, ties included, before and after it has a tree', () => {
  const points = [...ringDirections(10, [0, 30, 60]), ...Array.from({ length: 400 }, () => anywhere(2))].map(
    toVector,
  )
  const search = new PointSearch(Float64Array.from([...points, ...points].flat()))
  for (let query = 0; query < 1500; query++) {
    const vector = toVector(query % 2 ? anywhere() : at(5 * query, 15 * (query % 7))).map((part) => 3 * part)
    const reaches = [...points, ...points].map(([x, y, z]) => x * vector[0] + y * vector[1] + z * vector[2])
    expect(search.farthestAlong(vector)).toBe(reaches.indexOf(Math.max(...reaches)))
    if (query % 10 < 2)
      expect(search.reaching(vector, 2.9)).toEqual(
        [...reaches.keys()].filter((point) => reaches[point] >= 2.9),
      )
  }
})
