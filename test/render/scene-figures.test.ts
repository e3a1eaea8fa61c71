import { beforeAll, describe, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { energyOf, magnitudeOf } from '../../src/shared/dsp/fft'
import { minimumPhaseOf } from '../../src/shared/dsp/minimum-phase'
import { polarityOf, splitDelay } from '../../src/shared/hrtf/delay-split'
import { toVector } from '../../src/shared/hrtf/direction'
import { nearestIndex } from '../../src/shared/hrtf/grid'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { formatErrors } from '../../src/shared/render/renderers/scene/errors'
import { decompose, rebuiltPart, splitSet } from '../../src/shared/render/renderers/scene/format'
import { DEFAULT_FORMAT, spatialWeight } from '../../src/shared/render/renderers/scene/settings'
import { weighted } from '../../src/shared/render/renderers/scene/warping'
import { methodFigures } from '../support/figures'

const SIZE = 4096
const sine = (deg) => Math.sin((deg * Math.PI) / 180)
const REGIONS = {
  front: ([x]) => x >= sine(59),
  back: ([x]) => -x >= sine(59),
  median: ([, y]) => Math.abs(y) <= sine(11),
  horizontal: ([, , z]) => Math.abs(z) <= sine(11),
}
const shapeOf = (name) => (name === 'frontback' ? 'front-back' : name)
const near = (found, wanted, tolerance, label = '') =>
  expect(Math.abs(found - wanted), `${label}: ${found} for ${wanted}`).toBeLessThanOrEqual(tolerance)

function checkRows(split, rows) {
  const parts = split.parts.left
  const leftOnly = { ...split, parts: { left: parts, right: [parts[0]] } }
  const powers = parts.map((part) => magnitudeOf(part, SIZE).map((value) => value * value))
  const barks = parts.map((part) => energyOf(weighted(part, 0.76)))
  const bin = (hz) => Math.ceil((hz * SIZE) / 44_100)
  const formats = new Map()
  for (const row of rows) {
    const { channels, warping, shape = 'none', ratio = 1, focus = 0 } = row
    const settings = { channels: 16, warping, weight: shapeOf(shape), ratio, focus }
    const key = JSON.stringify(settings)
    if (!formats.has(key)) formats.set(key, decompose(leftOnly, settings))
    const sums = {}
    const add = (name, error, signal) => {
      sums[name] ??= [0, 0]
      sums[name][0] += error
      sums[name][1] += signal
    }
    let lsd = 0
    parts.forEach((part, index) => {
      const rebuilt = rebuiltPart(formats.get(key), 'left', index, channels)
      const error = rebuilt.map((tap, at) => tap - part[at])
      const bark = energyOf(weighted(error, 0.76))
      add('plain', energyOf(error), energyOf(part))
      add('bark', bark, barks[index])
      for (const [name, holds] of Object.entries(REGIONS))
        if (holds(toVector(split.positions[index]))) add(name, bark, barks[index])
      const [wrong, made, power] = [magnitudeOf(error, SIZE), magnitudeOf(rebuilt, SIZE), powers[index]]
      for (const [name, from, to] of [
        ['lo', 0, bin(4000)],
        ['hi', bin(8000), SIZE / 2 + 1],
      ] as const) {
        let signal = 0
        for (let k = from; k < to; k++) signal += power[k]
        add(name, energyOf(wrong.subarray(from, to)), signal)
      }
      const [from, to] = [bin(200), bin(16_000)]
      let squares = 0
      for (let k = from; k < to; k++) squares += Math.log((made[k] * made[k]) / power[k]) ** 2
      lsd += ((10 / Math.LN10) * Math.sqrt(squares / (to - from))) / parts.length
    })
    near(lsd, row.lsd, 0.1, `${key} ${channels} lsd`)
    for (const name of ['plain', 'bark', 'lo', 'hi', ...Object.keys(REGIONS)].filter((name) => name in row))
      near(10 * Math.log10(sums[name][0] / sums[name][1]), row[name], 0.05, `${key} ${channels} ${name}`)
  }
}

describe('the format against the reference figures', { timeout: 60_000 }, () => {
  let expected, set, split
  beforeAll(async () => {
    expected = methodFigures().weighted_pca
    set = (await readSofa(bundledSetPath())).set
    split = splitSet(viewOf(set))
  }, 30_000)
  const at = (azimuthDeg) => nearestIndex(set.positions, { azimuthDeg, elevationDeg: 0 })

  test('minimum phase, spatial weights and regions', () => {
    const { minimum_phase: phase, spatial_weight: weight } = expected
    phase.values.forEach((tap, index) => near(split.parts.left[at(0)][index], tap, phase.tolerance))
    for (const [key, values] of Object.entries<number[]>(weight.values)) {
      const [shape, focus] = key.split('_')
      const settings = { ...DEFAULT_FORMAT, weight: shapeOf(shape), focus: Number(focus) }
      weight.azimuths.forEach((azimuthDeg, index) =>
        near(spatialWeight({ azimuthDeg, elevationDeg: 0 }, settings), values[index], weight.tolerance, key),
      )
    }
    for (const [name, holds] of Object.entries(REGIONS))
      expect(set.positions.map(toVector).filter(holds)).toHaveLength(expected.errors.region_sizes[name])
  })

  test.each([1, -1])('delays at polarity %i', (polarity) => {
    const { azimuths, values, tolerance } = expected.delay_samples
    const view = viewOf({ ...set, responses: set.responses.map((tap) => polarity * tap) })
    expect(polarityOf(view)).toBe(polarity)
    // The reference measures each ear alone, as the split does the louder one, and against the uncut minimum phase.
    for (const [side, ear] of ['left', 'right'].entries())
      azimuths.forEach((azimuthDeg, index) => {
        const response = view.pair(at(azimuthDeg))[ear]
        const { delayFrames } = splitDelay(
          { left: response, right: response },
          44_100,
          polarity,
          SIZE - set.taps,
        )
        near(delayFrames.left, values[index][side], tolerance, `${ear} ${azimuthDeg}`)
      })
  })

  test('errors for every channel count and weighting', () => checkRows(split, expected.errors.rows))

  test('the plotted errors', () => {
    const row = expected.errors.rows.find(
      (row) => row.channels === 4 && row.warping > 0 && row.shape === 'none',
    )
    const errors = formatErrors(split, decompose(split, DEFAULT_FORMAT))
    near(errors.plainDb, row.plain, 0.05)
    near(errors.barkDb, row.bark, 0.05)
  })

  test('errors after diffuse-field equalisation', () => {
    const magnitudes = set.positions.map((_, index) => {
      const magnitude = magnitudeOf(viewOf(set).pair(index).left, SIZE)
      const floor = 1e-5 * Math.max(...magnitude)
      return magnitude.map((value) => Math.max(value, floor))
    })
    const field = magnitudes[0].map((_, k) =>
      Math.sqrt(magnitudes.reduce((sum, magnitude) => sum + magnitude[k] ** 2, 0) / magnitudes.length),
    )
    const left = magnitudes.map((magnitude) =>
      minimumPhaseOf(
        magnitude.map((value, k) => value / field[k]),
        128,
      ),
    )
    checkRows({ ...split, parts: { left } }, expected.errors_diffuse_field.rows)
  })
})
