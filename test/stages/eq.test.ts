import { execFileSync } from 'node:child_process'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { bundledSetPath } from '../../src/main/files/resources'
import { measuredIndex } from '../../src/shared/hrtf/grid'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { FILTER_SHAPES, filtersCurveDb } from '../../src/shared/stages/design/eq-filters'
import { formatStage, parseStage } from '../../src/shared/stages/stack/stage-text'
import { stackAtStrength } from '../../src/shared/stages/stack/strength'
import { needs } from '../support/needs'
import { errorDb, impulse, ringDirections, setOf } from '../support/signals'
import { levelDb, phasor, run, worst } from './support'

const text = (filters) => JSON.stringify({ type: 'eq', filters })
const flatSet = (rateHz = 48_000, stepDeg = 90) =>
  setOf(ringDirections(stepDeg, [0]), () => [impulse(16), impulse(16)], rateHz)
const OCTAVES_HZ = Array.from({ length: 31 }, (_, step) => 20 * 10 ** (step / 10))

/** The cookbook's analogue prototypes, at the frequency that the bilinear transform maps here. */
function cookbookDb({ shape = 'bell', frequencyHz, gainDb = 0, q = 0.707 }, hz, rateHz) {
  const w = Math.tan((Math.PI * hz) / rateHz) / Math.tan((Math.PI * frequencyHz) / rateHz)
  const a = 10 ** (gainDb / 40)
  const size = (s2, s1, s0) => Math.hypot(s0 - s2 * w * w, s1 * w)
  const slope = Math.sqrt(a) / q
  const gains = {
    bell: size(1, a / q, 1) / size(1, 1 / (a * q), 1),
    'low-shelf': (a * size(1, slope, a)) / size(a, slope, 1),
    'high-shelf': (a * size(a, slope, 1)) / size(1, slope, a),
    tilt: size(a, slope, 1) / size(1, slope, a),
    'low-pass': 1 / size(1, 1 / q, 1),
    'high-pass': (w * w) / size(1, 1 / q, 1),
  }
  return 20 * Math.log10(gains[shape])
}

/** At third octaves and at each filter's own frequency, down to −40 dB. */
function worstErrorDb(filters, before, after, rateHz) {
  const errorsDb = [...OCTAVES_HZ, ...filters.map(({ frequencyHz }) => frequencyHz)].flatMap((hz) => {
    const wantedDb = filters.reduce((sum, filter) => sum + cookbookDb(filter, hz, rateHz), 0)
    return wantedDb < -40 ? [] : levelDb(after, hz, rateHz) - levelDb(before, hz, rateHz) - wantedDb
  })
  return worst([0, ...errorsDb])
}

const logarithmic = (min, max) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => min * (max / min) ** (step / 1000))
const anyFilter = (shapes = FILTER_SHAPES) =>
  fc.record({
    shape: fc.constantFrom(...shapes),
    frequencyHz: logarithmic(30, 20_000),
    gainDb: fc.integer({ min: -18, max: 18 }),
    q: logarithmic(0.2, 8),
  })

describe('matches the cookbook within 0.05 dB', () => {
  test.each([44_100, 48_000, 96_000])('for any filter at %i Hz', (rateHz) => {
    fc.assert(
      fc.property(anyFilter(), (filter) => {
        const { left } = run(flatSet(rateHz), text([filter])).view.pair(0)
        expect(worstErrorDb([filter], [1], left, rateHz)).toBeLessThan(0.05)
      }),
      { seed: 1, numRuns: 40 },
    )
  })

  test('for any few together', () => {
    fc.assert(
      fc.property(fc.array(anyFilter(), { minLength: 2, maxLength: 6 }), (filters) => {
        const { view, notices } = run(flatSet(), text(filters))
        fc.pre(notices[0].length === 0)
        expect(worstErrorDb(filters, [1], view.pair(0).left, 48_000)).toBeLessThan(0.05)
      }),
      { seed: 3, numRuns: 30 },
    )
  })

  test('for 32 at once, and for cuts on top of each other, on a measured set', async () => {
    const { set } = await readSofa(bundledSetPath())
    const many = fc.sample(anyFilter(['bell', 'low-shelf', 'high-shelf', 'tilt']), { seed: 2, numRuns: 32 })
    const stacks = [
      many.map((filter) => ({ ...filter, gainDb: filter.gainDb / 3 })),
      Array(4).fill({ shape: 'high-pass', frequencyHz: 60 }),
      [{ frequencyHz: 25, gainDb: 12, q: 5 }],
      [{ frequencyHz: 8000, gainDb: -20, q: 10 }],
      [{ shape: 'low-pass', frequencyHz: 3000 }],
    ]
    for (const filters of stacks) {
      const { view, notices } = run(set, text(filters))
      expect(notices).toEqual([[]])
      for (const index of [260, 278, 709])
        for (const ear of ['left', 'right'])
          expect(
            worstErrorDb(filters, viewOf(set).pair(index)[ear], view.pair(index)[ear], 44_100),
          ).toBeLessThan(0.05)
    }
  })
})

test.runIf(needs('ffmpeg'))("gives the samples of FFmpeg's cookbook filters", () => {
  const filters = [
    { frequencyHz: 3000, gainDb: 6, q: 2 },
    { shape: 'low-shelf', frequencyHz: 200, gainDb: -4 },
    { shape: 'high-shelf', frequencyHz: 8000, gainDb: 3, q: 1 },
    { shape: 'low-pass', frequencyHz: 15_000 },
    { shape: 'high-pass', frequencyHz: 90, q: 0.5 },
  ]
  const chain = [
    'equalizer=f=3000:g=6:w=2',
    'lowshelf=f=200:g=-4:w=0.707',
    'highshelf=f=8000:g=3:w=1',
    'lowpass=f=15000:w=0.707',
    'highpass=f=90:w=0.5',
  ]
  const { left } = run(flatSet(), text(filters)).view.pair(0)
  const raw = ['-f', 'f64le', '-ar', '48000', '-ac', '1']
  const graph = chain.map((filter) => `${filter}:t=q:r=f64`).join(',')
  const bytes = execFileSync('ffmpeg', ['-v', 'error', ...raw, '-i', '-', '-af', graph, ...raw, '-'], {
    input: Buffer.from(impulse(left.length).buffer),
  })
  expect(errorDb(left, new Float64Array(Uint8Array.from(bytes).buffer))).toBeLessThan(-120)
})

describe('a region', () => {
  const set = flatSet(48_000, 2.5)
  const pairAt = (view, azimuthDeg) =>
    view.pair(measuredIndex(set.positions, { azimuthDeg, elevationDeg: 0 }))
  const gainsDb = (filter, azimuthsDeg, hz = 1000) => {
    const { view } = run(set, text([filter]))
    return azimuthsDeg.map((deg) => Number(levelDb(pairAt(view, deg).left, hz, 48_000).toFixed(1)) + 0)
  }

  test('acts in full within its radius, by half in the middle of its fade, and not beyond', () => {
    expect(gainsDb({ gainDb: 12, region: { azimuthDeg: 60 } }, [60, 50, 70, 77.5, 85, 35, 300])).toEqual([
      12, 12, 12, 6, 0, 0, 0,
    ])
    expect(gainsDb({ gainDb: 12, region: { azimuthDeg: -60, mirror: true } }, [60, 300, 0])).toEqual([
      12, 12, 0,
    ])
    expect(gainsDb({ gainDb: 12, region: { mirror: true } }, [0, 17.5, 342.5])).toEqual([12, 6, 6])
    expect(gainsDb({ gainDb: 12, region: { fadeDeg: 0 } }, [10, 12.5])).toEqual([12, 0])
  })

  test('leaves every sample outside it as it was', () => {
    const { view } = run(set, text([{ shape: 'high-pass', frequencyHz: 200, region: {} }]))
    for (const azimuthDeg of [25, 30, 330]) expect(pairAt(view, azimuthDeg).right).toEqual(impulse(view.taps))
  })

  test.each([
    ['high-pass', 500, [125, 250, 500, 1000, 8000]],
    ['low-pass', 4000, [100, 2000, 4000, 8000, 16_000]],
  ])("scales a %s's curve in dB across its fade, as the plot draws it", (shape, frequencyHz, checkedHz) => {
    const stage = text([{ shape, frequencyHz, region: {} }])
    const { left } = pairAt(run(set, stage).view, 17.5)
    const where = { direction: { azimuthDeg: 17.5, elevationDeg: 0 }, ear: 'left', sampleRateHz: 48_000 }
    const drawnDb = filtersCurveDb(parseStage(stage).filters, where, checkedHz)
    for (const [at, hz] of checkedHz.entries()) {
      const wantedDb = cookbookDb({ shape, frequencyHz }, hz, 48_000) / 2
      expect(Math.abs(levelDb(left, hz, 48_000) - wantedDb), `${hz} Hz`).toBeLessThan(0.05)
      expect(drawnDb[at]).toBeCloseTo(wantedDb, 3)
    }
  })

  test('says so if it holds no measured direction', () => {
    const noticeAt = (azimuthDeg) =>
      run(flatSet(), text([{}, { gainDb: 3, region: { azimuthDeg } }])).notices[0]
    expect(noticeAt(5)).toEqual([])
    expect(noticeAt(18)).toEqual([expect.stringMatching(/^Filter 2 .* acts only in part\. Widen/)])
    expect(noticeAt(45)).toEqual([expect.stringMatching(/acts nowhere there/)])
  })
})

test('a filter for one ear leaves the other alone', () => {
  const { view } = run(flatSet(), text([{ gainDb: -6, ear: 'right' }]))
  expect(view.pair(1).left).toEqual(impulse(view.taps))
  expect(levelDb(view.pair(1).right, 1000, 48_000)).toBeCloseTo(-6, 1)
})

test('with both ears alike, the level and the phase between the ears stay at every frequency', async () => {
  const { set } = await readSofa(bundledSetPath())
  const region = { azimuthDeg: 40, radiusDeg: 20, fadeDeg: 60 }
  const filters = [
    { frequencyHz: 500, gainDb: 9, q: 3, region },
    { shape: 'high-pass', frequencyHz: 150, region },
    { shape: 'tilt', gainDb: -8 },
  ]
  const { view } = run(set, text(filters))
  function between({ left, right }, hz) {
    const [l, r] = [left, right].map((response) => phasor(response, hz, 44_100))
    return [
      levelDb(left, hz, 44_100) - levelDb(right, hz, 44_100),
      Math.atan2(l.im * r.re - l.re * r.im, l.re * r.re + l.im * r.im),
    ]
  }
  for (const azimuthDeg of [40, 90, 200]) {
    const index = measuredIndex(set.positions, { azimuthDeg, elevationDeg: 0 })
    for (const hz of [200, 500, 1000, 4000, 12_000])
      expect(between(view.pair(index), hz)).toEqual(
        between(viewOf(set).pair(index), hz).map((value) => expect.closeTo(value, 2)),
      )
  }
})

test('names a filter that is too high for the set, or rings too long', () => {
  const { notices } = run(
    flatSet(16_000),
    text([
      { frequencyHz: 9000, gainDb: 3 },
      { frequencyHz: 20, gainDb: 20, q: 50 },
    ]),
  )
  expect(notices[0]).toEqual([
    expect.stringMatching(/^Filter 1 .* is skipped/),
    expect.stringMatching(/^Filter 2 .* is cut short/),
  ])
})

test('is read with its defaults, written back, turned down by the budget, and refused with the cause', () => {
  const stage = parseStage(text([{ frequencyHz: 300, gainDb: -7, region: { azimuthDeg: 30 } }]))
  expect(stage.filters[0]).toMatchObject({
    shape: 'bell',
    q: 0.707,
    ear: 'both',
    region: { radiusDeg: 10, fadeDeg: 15, mirror: false },
  })
  expect(parseStage(formatStage(stage))).toEqual(stage)
  expect(stackAtStrength([stage], 0.5)[0].filters[0].gainDb).toBe(-3.5)
  expect(() => parseStage(text(Array(33).fill({})))).toThrow(
    'the length of filters must be at most 32, not 33',
  )
  expect(() => parseStage(text([{}, { shape: 'peak' }]))).toThrow(/filters\[1\]\.shape must be bell, /)
  expect(() => parseStage(text([{ region: { radius: 5 } }]))).toThrow(
    '"filters[0].region.radius" is not a known setting',
  )
})
