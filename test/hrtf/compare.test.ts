import { expect, it } from 'vitest'
import { compareAt, compareSets, matchLevel } from '../../src/shared/hrtf/compare'
import { spreadSample } from '../../src/shared/hrtf/grid'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { impulse, ringDirections, setOf, syntheticSet } from '../support/signals'

const AXIS = Float32Array.of(1000)
const LEFT = { azimuthDeg: 90, elevationDeg: 0 }

function slowDb(response, rateHz, hz) {
  const sum = (wave) =>
    response.reduce((total, tap, n) => total + tap * wave((2 * Math.PI * hz * n) / rateHz), 0)
  return 20 * Math.log10(Math.hypot(sum(Math.cos), sum(Math.sin)))
}

it.each([
  [96_000, 16_000],
  [16_000, 7200],
])('agrees with a direct Fourier sum against a set at %i Hz', (rateHz, topHz) => {
  const directions = ringDirections(90, [-45, 0, 90])
  const first = viewOf(syntheticSet({ directions, taps: 64 }))
  const second = viewOf(syntheticSet({ directions: directions.toReversed(), taps: 48, sampleRateHz: rateHz }))
  const squares = directions.map((_, index) => {
    let sum = 0
    for (const ear of ['left', 'right'])
      for (let at = 0; at < 128; at++) {
        const hz = 200 * (topHz / 200) ** (at / 127)
        const [a, b] = [first.pair(index)[ear], second.pair(directions.length - 1 - index)[ear]]
        sum += (slowDb(a, 48_000, hz) - slowDb(b, rateHz, hz)) ** 2
      }
    return sum / 256
  })
  directions.forEach((direction, index) =>
    expect(compareAt(first, second, direction, AXIS).difference.spectralDb).toBeCloseTo(
      squares[index] ** 0.5,
      3,
    ),
  )
  const mean = spreadSample(first.positions).reduce(
    (sum, { index, weight }) => sum + weight * squares[index],
    0,
  )
  expect(compareSets(first, second).spectralDb).toBeCloseTo(mean ** 0.5, 3)
})

it('gives known differences with their signs, across grids and rates', () => {
  const first = viewOf(setOf(ringDirections(30, [0]), () => [impulse(128, 20, 2), impulse(128, 44)]))
  const second = viewOf(setOf(ringDirections(20, [0]), () => [impulse(256, 60), impulse(256, 84)], 96_000))
  for (const difference of [compareAt(first, second, LEFT, AXIS).difference, compareSets(first, second)]) {
    expect(difference.itdSeconds * 1e6).toBeCloseTo(250, 0)
    expect(difference.ildDb).toBeCloseTo(6.0206, 2)
    expect(difference.spectralDb).toBeCloseTo(6.0206 / Math.SQRT2, 2)
  }
})

it('takes out a difference in level', () => {
  const set = syntheticSet({ directions: ringDirections(45, [0]) })
  const { view, gainDb } = matchLevel(
    viewOf(set),
    viewOf({ ...set, responses: set.responses.map((tap) => tap / 100) }),
  )
  expect(gainDb).toBeCloseTo(40, 4)
  expect(compareSets(viewOf(set), view).spectralDb).toBeLessThan(1e-4)
})

it('leaves out directions that the other set lacks', () => {
  const rings = (elevationsDeg) => viewOf(syntheticSet({ directions: ringDirections(45, elevationsDeg) }))
  expect(compareSets(rings([0, 60]), rings([0])).directions).toBe(8)
  expect(compareSets(rings([60]), rings([0]))).toBeNull()
  expect(compareAt(rings([60]), rings([0]), { azimuthDeg: 0, elevationDeg: 60 }, AXIS)).toBeNull()
})
