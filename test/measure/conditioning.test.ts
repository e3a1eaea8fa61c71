import { expect, it } from 'vitest'
import { bundledMeasurePrior } from '../../src/main/files/measure/prior'
import { mean } from '../../src/shared/dsp/averages'
import { Cholesky } from '../../src/shared/dsp/cholesky'
import { seededRandom } from '../../src/shared/dsp/random'
import { dot } from '../../src/shared/dsp/vectors'
import { angleBetweenDeg, type Direction } from '../../src/shared/hrtf/direction'
import { unpack } from '../../src/shared/models/fit/packing'
import { goalAt } from '../../src/shared/models/fit/shaping/goal'
import { Conditioning, GRID } from '../../src/shared/models/measured/conditioning'
import { posed, POSES, scaled, scalings } from '../../src/shared/models/measured/variants'

const bundled = bundledMeasurePrior()
const prior = { ...bundled, subjects: bundled.subjects.slice(0, 3) }
const directions = [
  { azimuthDeg: 0, elevationDeg: 30 },
  { azimuthDeg: 90, elevationDeg: 0 },
  { azimuthDeg: -150, elevationDeg: 0 },
]
const conditioning = new Conditioning(prior, directions)
const random = seededRandom(3)
const levelsDb = new Float64Array(168).map(() => 10 * random())

it('solves a system', () => {
  const solved = new Cholesky(Float64Array.of(4, 2, 0, 2, 5, 1, 0, 1, 3)).solve(Float64Array.of(0, -5, 7))
  ;[1, -2, 3].forEach((value, at) => expect(solved[at]).toBeCloseTo(value, 12))
})

it('gives what the formulae give with every variant written out', () => {
  const variants = conditioning.subjects.flatMap((sphereDb) =>
    POSES.flatMap((pose) => scalings().map((matrix) => scaled(posed(sphereDb, pose), matrix))),
  )
  const levelsAt = (direction: Direction) => {
    const all = variants.map((sphereDb) => goalAt(sphereDb, direction))
    return Array.from({ length: 56 }, (_, at) => {
      const meanDb = mean(all.map((each) => each[at]))
      const apart = all.map((each) => (each[at] - meanDb) / Math.sqrt(all.length))
      return {
        direction,
        ear: Math.floor(at / 28),
        band: at % 28,
        meanDb,
        apart,
        spread: Math.sqrt(dot(apart, apart)),
      }
    })
  }
  const measured = directions.flatMap(levelsAt)
  const kernel = (i: (typeof measured)[0], j: typeof i) =>
    dot(i.apart, j.apart) * Math.exp(-((i.band - j.band) ** 2) / 128) +
    Number(i.ear === j.ear) *
      0.25 *
      i.spread *
      j.spread *
      Math.exp(-angleBetweenDeg(i.direction, j.direction) / 25 - (i.band - j.band) ** 2 / 2)
  const covariance = measured.flatMap((i) =>
    measured.map(
      (j) =>
        kernel(i, j) +
        900 * Number(i.ear === j.ear && i.band === j.band) +
        Number(i.direction === j.direction) +
        Number(i === j),
    ),
  )
  const apartDb = levelsDb.map((db, at) => db - measured[at].meanDb)
  const residualDb = apartDb.map((db) => db - mean(apartDb))
  const alpha = new Cholesky(Float64Array.from(covariance)).solve(residualDb)
  expect(conditioning.misfitOf(levelsDb)).toBeCloseTo(dot(residualDb, alpha) / 168, 6)

  const [sphereDb, spreadDb] = [conditioning.estimate(levelsDb), unpack(prior.spread, 0.05, 2)]
  for (const point of [30, 104, 124, 170])
    for (const [at, level] of levelsAt(GRID[point]).entries()) {
      const row = measured.map((j) => kernel({ ...level, spread: spreadDb[56 * point + at] }, j))
      expect(sphereDb[56 * point + at]).toBeCloseTo(level.meanDb + dot(row, alpha), 5)
    }
})

it('mirrors, tilts and scales a subject', () => {
  const [sphereDb] = conditioning.subjects
  const mirrored = goalAt(posed(sphereDb, { mirrored: true, tiltDeg: 11.25 }), {
    azimuthDeg: 0,
    elevationDeg: 0,
  })
  const higher = goalAt(sphereDb, { azimuthDeg: 0, elevationDeg: 11.25 })
  expect(mirrored[20]).toBeCloseTo(higher[48], 9)
  // Near 8 kHz an eighth of an octave is 0.78 bands.
  const ramp = new Float64Array(28).map((_, band) => band)
  expect(scaled(ramp, scalings()[4])[20]).toBeCloseTo(20 - 0.78, 1)
})
