import { basename } from 'node:path'
import { describe, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { checkSet, remedyOf } from '../../src/shared/hrtf/check-set'
import { polarityOf, splitDelay } from '../../src/shared/hrtf/delay-split'
import { headCircumferenceCm } from '../../src/shared/hrtf/head'
import { mapEars, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { applyStack } from '../../src/shared/stages/stack/stack'
import { parseStage } from '../../src/shared/stages/stack/stage-text'
import { needs } from '../support/needs'
import { syntheticSet } from '../support/signals'
import { corpusPaths, energyDb, levelDb, phasor, worst } from './support'

const kemar = viewOf((await readSofa(bundledSetPath())).set)
const through = (view, ...stages) => applyStack(view, stages.map(parseStage))
const changed = (view, change) => ({ ...view, pair: (index) => change(view.pair(index), index) })
const scaled = (view, left, right) =>
  changed(view, (pair) => mapEars((ear) => pair[ear].map((x) => x * { left, right }[ear])))
const some = ({ positions }, count) => [
  ...new Set(Array.from({ length: count }, (_, at) => Math.floor(((at + 0.37) * positions.length) / count))),
]

/** The peak of the cross-correlation up to 1.5 kHz, from plain Fourier sums on a grid of 1 µs. */
function itdUs({ left, right }, rateHz) {
  const terms = Array.from({ length: 60 }, (_, at) => {
    const hz = 25 * (at + 0.5)
    const [l, r] = [phasor(left, hz, rateHz), phasor(right, hz, rateHz)]
    return [2e-6 * Math.PI * hz, r.re * l.re + r.im * l.im, r.im * l.re - r.re * l.im]
  })
  const at = (us) =>
    terms.reduce((sum, [w, re, im]) => sum + re * Math.cos(w * us) - im * Math.sin(w * us), 0)
  let best = 0
  for (const [step, reach] of [
    [25, 1300],
    [1, 25],
  ])
    for (let us = best - reach, end = best + reach; us <= end; us += step) if (at(us) > at(best)) best = us
  return best
}

function errorsOf(view, stage, itdScale, frequencyScale, frequenciesHz, count = 6) {
  const [result, rate] = [through(view, stage), view.sampleRateHz]
  const [us, db] = [[], []]
  for (const index of some(view, count)) {
    const [before, after] = [view.pair(index), result.pair(index)]
    us.push(itdUs(after, rate) - itdScale * itdUs(before, rate))
    for (const ear of ['left', 'right'])
      for (const hz of frequenciesHz.filter((hz) => hz * Math.max(1, frequencyScale) < 0.42 * rate))
        db.push(levelDb(after[ear], hz * frequencyScale, rate) - levelDb(before[ear], hz, rate))
  }
  return { us: worst(us), db: worst(db) }
}

function checkSizes(view, count = 4) {
  for (const scale of [0.8, 1.25]) {
    const head = errorsOf(view, `head-size:itdScale=${scale}`, scale, 1, [100, 1e3, 8e3, 12e3, 16e3], count)
    const ear = errorsOf(
      view,
      `ear-size:frequencyScale=${scale}`,
      1,
      scale,
      [4100, 6e3, 8e3, 1e4, 13e3],
      count,
    )
    expect.soft(head.us).toBeLessThan(10)
    expect.soft(head.db).toBeLessThan(0.02)
    expect.soft(ear.us).toBeLessThan(10)
    expect.soft(ear.db).toBeLessThan(0.5)
  }
}

describe('head-size and ear-size', () => {
  test('KEMAR', () => checkSizes(kemar))
  test('KEMAR inverted', () => checkSizes(scaled(kemar, -1, -1)))
  test('KEMAR at minimum phase, its near ear at tap 0', () =>
    checkSizes(
      changed(kemar, (pair) => {
        const { minimumPhase, delayFrames } = splitDelay(pair, 44100, 1, 460)
        return mapEars((ear) => {
          const response = new Float64Array(512)
          response.set(
            minimumPhase[ear],
            Math.round(delayFrames[ear] - Math.min(delayFrames.left, delayFrames.right)),
          )
          return response
        })
      }),
    ))
  test.runIf(needs('reference'))('the corpus, less its room', { timeout: 30_000 }, async () => {
    for (const path of corpusPaths().filter((path) => !/BRIR|KEMAR/.test(basename(path))))
      checkSizes(viewOf((await readSofa(path)).set))
  })
  test('a notch at 8 kHz moves to 9.6 kHz', () => {
    const notched = new Float64Array(512)
    notched.set([1, -2 * Math.cos((2 * Math.PI * 8000) / 44100), 1])
    const { left } = through(
      changed(kemar, () => ({ left: notched, right: notched })),
      'ear-size:frequencyScale=1.2',
    ).pair(0)
    expect(levelDb(left, 9600, 44100)).toBeLessThan(-50)
    expect(levelDb(left, 8000, 44100)).toBeGreaterThan(-12)
  })
  test('a circumference is reached, or refused where the set has no delays', () => {
    expect(headCircumferenceCm(through(kemar, 'head-size:circumferenceCm=52'))).toBeCloseTo(52, 1)
    const flat = changed(kemar, ({ left }) => ({ left, right: left }))
    expect(() => through(flat, 'head-size:circumferenceCm=52')).toThrow(/not those of a head/)
  })
})

test('the delay split keeps the ITD, at either polarity', () => {
  const inverted = scaled(kemar, -1, -1)
  expect([polarityOf(kemar), polarityOf(inverted)]).toEqual([1, -1])
  for (const index of some(kemar, 6)) {
    const { minimumPhase, delayFrames } = splitDelay(kemar.pair(index), 44100, 1, 128)
    const rebuiltUs = itdUs(minimumPhase, 44100) + (delayFrames.right - delayFrames.left) / 0.0441
    expect(Math.abs(rebuiltUs - itdUs(kemar.pair(index), 44100))).toBeLessThan(5)
    expect(splitDelay(inverted.pair(index), 44100, -1, 128).delayFrames.left).toBeCloseTo(delayFrames.left, 6)
  }
})

describe('symmetry', () => {
  const ring = (...azimuths) =>
    viewOf(syntheticSet({ directions: azimuths.map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })) }))

  test.each([
    ['left', 2],
    ['right', 0],
    ['both', 1.06],
  ])('from %s is exact, at %s dB', (from, gainDb) => {
    const view = ring(0, 40, 320, 180)
    const result = through(scaled(view, 10 ** 0.1, 1), `symmetry:from=${from}`)
    for (const [index, twin] of [0, 2, 1, 3].entries())
      expect(result.pair(index).left).toEqual(result.pair(twin).right)
    expect(energyDb(result.pair(1).left) - energyDb(view.pair(1).left)).toBeCloseTo(gainDb, 1)
  })
  test('interpolates on a grid that is not symmetric', () => {
    const view = ring(...Array.from({ length: 36 }, (_, at) => 10 * at + 3))
    const result = through(scaled(view, 1, 0.25), 'symmetry:from=left')
    for (const index of some(view, 8))
      expect(Math.abs(energyDb(result.pair(index).right) - energyDb(view.pair(index).right))).toBeLessThan(
        0.3,
      )
  })
  test('refuses a set with one side', () =>
    expect(() => through(ring(0, 40, 90), 'symmetry')).toThrow(/both sides/))
})

test.each([
  ['mirror', changed(kemar, ({ left, right }) => ({ left: right, right: left }))],
  ['symmetry', scaled(viewOf(syntheticSet()), 1, 0.5)],
  ['symmetry', scaled(viewOf(syntheticSet()), 1e-5, 1)],
  [
    'symmetry',
    changed(viewOf(syntheticSet()), ({ left, right }) => ({
      left,
      right: right.map((_, tap) => right[tap - 15] ?? 0),
    })),
  ],
])('a warning offers %s, which mends the fault', (remedy, view) => {
  expect(checkSet(view).map(remedyOf)).toEqual([remedy])
  expect(checkSet(through(view, remedy))).toEqual([])
})
