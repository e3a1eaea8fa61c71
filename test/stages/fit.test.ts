import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { bundledSetPath } from '../../src/main/files/resources'
import { magnitudeOf, signalOf, spectrumOf } from '../../src/shared/dsp/fft'
import { spreadSample } from '../../src/shared/hrtf/grid'
import { EARS, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { estimateItdSeconds, magnitudeDbAt } from '../../src/shared/hrtf/measures'
import { decodeTarget, encodeTarget, isBright } from '../../src/shared/models/fit/data'
import { bestGuess, FitSession } from '../../src/shared/models/fit/session'
import { goalAt } from '../../src/shared/models/fit/shaping/goal'
import { probePair } from '../../src/shared/models/fit/shaping/probe'
import { BAND_CENTRES_HZ, profileOf } from '../../src/shared/models/listener/bands'
import {
  areaWeights,
  commonPartOf,
  levelsAtAngles,
  planeLevelsOf,
} from '../../src/shared/models/listener/dtf'
import { fromInteraural } from '../../src/shared/models/listener/interaural'
import { contrastsOf } from '../../src/shared/models/listener/prediction'
import { withNeutralTone } from '../../src/shared/stages/fit'
import { applyStack, StackEvaluator } from '../../src/shared/stages/stack/stack'
import { defaultStage, stageSchema } from '../../src/shared/stages/stack/stage-list'
import { formatStage, parseStage } from '../../src/shared/stages/stack/stage-text'
import { ringDirections, setOf, syntheticSet } from '../support/signals'

const fit = defaultStage('fit')
const coarse = ringDirections(45, [-30, 0, 30, 60, 90])

/** The RMS difference in the steps between neighbouring bands, which is what the listener model compares. */
function slopeErrorDb(found, wanted) {
  const errors = [...found.keys()]
    .filter((at) => at % 28 > 0)
    .map((at) => found[at] - found[at - 1] - wanted[at] + wanted[at - 1])
  return Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length)
}

function goalOn({ polarDeg }, target = fit.target) {
  const sphereDb = decodeTarget(target)
  return polarDeg.flatMap((polarDeg) => [...goalAt(sphereDb, fromInteraural({ lateralDeg: 0, polarDeg }))])
}

/** The mean power in each third of an octave from 500 Hz to 12.7 kHz, less the mean of those levels. */
function thirdOctavesDb(responses, sampleRateHz) {
  const power = new Float64Array(2049)
  for (const { response, weight } of responses)
    magnitudeOf(response, 4096).forEach((magnitude, bin) => (power[bin] += weight * magnitude ** 2))
  const binAt = (band) => Math.round((500 * 2 ** (band / 3) * 4096) / sampleRateHz)
  const levelsDb = Array.from({ length: 15 }, (_, band) => {
    const bins = power.subarray(binAt(band - 0.5), binAt(band + 0.5))
    return 10 * Math.log10(bins.reduce((sum, each) => sum + each) / bins.length)
  })
  return levelsDb.map((db) => db - levelsDb.reduce((sum, each) => sum + each) / 15)
}

function diffuseFieldDb(view, ear, sample = spreadSample) {
  const responses = sample(view.positions).map(({ index, weight }) => ({
    weight,
    response: view.pair(index)[ear],
  }))
  return thirdOctavesDb(responses, view.sampleRateHz)
}

const worstOf = (levelsDb) => Math.max(...levelsDb.map(Math.abs))
const kemar = viewOf((await readSofa(bundledSetPath())).set)

describe('a fit that version 1 stored', () => {
  const project = readFileSync(new URL('../fixtures/version-1-full.auricle', import.meta.url), 'utf8')
  const stored = stageSchema.parse(JSON.parse(project).stack.find(({ type }) => type === 'fit'))

  test('sounds as it did in that version, through a diffuse-field stage too', () => {
    const view = applyStack(kemar, [stored, defaultStage('diffuse-field')])
    const releasedDb = {
      260: [-5.32, -0.01, -6.47, -5.83, 6.37],
      275: [-2.33, -1.98, 5.8, -12.86, 2.45],
      500: [-3.59, -1.95, -4.18, -1.14, 1.05],
    }
    for (const [index, levelsDb] of Object.entries(releasedDb))
      expect([...magnitudeDbAt(view.pair(+index).left, 44_100, [500, 2000, 6000, 9000, 14_000])]).toEqual(
        levelsDb.map((db) => expect.closeTo(db, 1.7)),
      )
  })

  test('is bright until it is given the neutral tone, which keeps its answers', () => {
    const neutral = stageSchema.parse(withNeutralTone(stored))
    const [before, after] = [stored, neutral].map((stage) =>
      diffuseFieldDb(applyStack(kemar, [stage]), 'left'),
    )
    expect([isBright(stored.target), isBright(neutral.target), neutral.trials]).toEqual([
      true,
      false,
      stored.trials,
    ])
    expect(before[13] - before[2]).toBeGreaterThan(4)
    expect(worstOf(after)).toBeLessThan(1)
  })
})

describe('the best guess on MIT KEMAR', () => {
  const source = kemar
  const fitted = applyStack(source, [fit])
  const common = commonPartOf(fitted)

  test('reaches the target as played', () => {
    const plane = planeLevelsOf(fitted, { common, asPlayed: true })
    expect(slopeErrorDb(plane.levelsDb, goalOn(plane))).toBeLessThan(0.3)
  })

  test('has human contrast', () => {
    const cipicAnglesDeg = Array.from({ length: 50 }, (_, step) => -45 + 5.625 * step)
    const contrasts = contrastsOf(levelsAtAngles(planeLevelsOf(fitted, { common }), cipicAnglesDeg))
    expect(contrasts.levelContrastDb).toBeGreaterThan(2.9)
    expect(contrasts.levelContrastDb).toBeLessThan(3.3)
    expect(contrasts.slopeContrastDb).toBeGreaterThan(1.9)
    expect(contrasts.slopeContrastDb).toBeLessThan(2.3)
  })

  test.each(EARS)('has a flat diffuse field in the %s ear', (ear) => {
    for (const sample of [spreadSample, areaWeights])
      expect(worstOf(diffuseFieldDb(fitted, ear, sample))).toBeLessThan(1)
  })

  test('moves the ITD through its magnitudes alone', () => {
    for (let index = 5; index < source.positions.length; index += 29) {
      const [before, after] = [source.pair(index), fitted.pair(index)]
      const [left, right] = EARS.map((ear) => {
        const [wanted, found] = [before, after].map((pair) => magnitudeOf(pair[ear], 2048))
        const { re, im } = spectrumOf(after[ear], 2048)
        const restored = (part) => part.map((value, bin) => (value * wanted[bin]) / found[bin])
        return signalOf({ re: restored(re), im: restored(im) })
      })
      const itdUs = (pair) => 1e6 * estimateItdSeconds(pair, source.sampleRateHz)
      expect(Math.abs(itdUs({ left, right }) - itdUs(before))).toBeLessThan(2)
    }
  })

  test('keeps the phase between the ears up to 1.5 kHz, and their level difference up to 700 Hz', () => {
    const ratioOf = (pair) => {
      const [left, right] = EARS.map((ear) => spectrumOf(pair[ear], 2048))
      return (bin) => ({
        db:
          20 * Math.log10(Math.hypot(left.re[bin], left.im[bin]) / Math.hypot(right.re[bin], right.im[bin])),
        phase: Math.atan2(left.im[bin], left.re[bin]) - Math.atan2(right.im[bin], right.re[bin]),
      })
    }
    for (let index = 3; index < source.positions.length; index += 23) {
      const [before, after] = [source, fitted].map((view) => ratioOf(view.pair(index)))
      for (const hz of [200, 400, 700, 1000, 1500]) {
        const bin = Math.round((hz * 2048) / source.sampleRateHz)
        const turn = Math.asin(Math.sin((after(bin).phase - before(bin).phase) / 2))
        expect(Math.abs(Math.sin(2 * turn) / (2 * Math.PI * hz))).toBeLessThan(12e-6)
        if (hz <= 700) expect(Math.abs(after(bin).db - before(bin).db)).toBeLessThan(0.4)
      }
    }
  })
})

test('as played, the cues stay when diffuse-field and bass follow', () => {
  const source = viewOf(syntheticSet({ directions: coarse }))
  const [plain, toned] = [[fit], [fit, defaultStage('diffuse-field'), defaultStage('bass')]].map(
    (stack) => planeLevelsOf(applyStack(source, stack), { asPlayed: true }).levelsDb,
  )
  expect(slopeErrorDb(toned, plain)).toBeLessThan(0.1)
})

test('the headphone correction reaches every direction, and a diffuse-field stage leaves it in', () => {
  const gainsDb = BAND_CENTRES_HZ.map((_, band) => 4 * Math.exp(-((band - 20) ** 2) / 4))
  const source = viewOf(syntheticSet({ directions: coarse }))
  for (const later of [[], [defaultStage('diffuse-field')]]) {
    const [on, off] = [true, false].map((enabled) =>
      applyStack(source, [{ ...fit, headphoneCorrection: { gainsDb, enabled } }, ...later]),
    )
    for (const index of [0, 9, 20]) {
      const [withDb, withoutDb] = [on, off].map((view) =>
        magnitudeDbAt(view.pair(index).right, view.sampleRateHz, BAND_CENTRES_HZ),
      )
      expect(worstOf(gainsDb.map((db, band) => withDb[band] - withoutDb[band] - db))).toBeLessThan(0.2)
    }
  }
})

test('the sound follows the stored target, here with front and back exchanged', () => {
  const sphereDb = decodeTarget(bestGuess())
  const target = encodeTarget(
    sphereDb.map((_, at) => sphereDb[at + 56 * (24 - 2 * (Math.floor(at / 56) % 25))]),
    new Float64Array(28),
  )
  const source = viewOf(syntheticSet({ directions: coarse, sampleRateHz: 96_000 }))
  const plane = planeLevelsOf(applyStack(source, [{ ...fit, target }]), { asPlayed: true })
  expect(slopeErrorDb(plane.levelsDb, goalOn(plane, target))).toBeLessThan(0.3)
  expect(slopeErrorDb(plane.levelsDb, goalOn(plane))).toBeGreaterThan(1)
})

test('a saved stage holds its target, and the command line leaves out the default', () => {
  expect(JSON.parse(JSON.stringify(stageSchema.parse({ type: 'fit' }))).target).toBe(bestGuess())
  expect(formatStage(fit).length).toBeLessThan(40)
  expect(parseStage(formatStage(fit))).toEqual(fit)
})

test('the goal is continuous under the floor and at the ears', () => {
  const sphereDb = decodeTarget(fit.target)
  const stepDb = (first, second) => {
    const [a, b] = [first, second].map((angles) => goalAt(sphereDb, fromInteraural(angles)))
    return Math.max(...a.map((db, at) => Math.abs(db - b[at])))
  }
  for (const polarDeg of [-90, -45, 180, 225])
    expect(
      stepDb({ lateralDeg: 20, polarDeg: polarDeg - 0.01 }, { lateralDeg: 20, polarDeg: polarDeg + 0.01 }),
    ).toBeLessThan(0.05)
  for (const lateralDeg of [-89.99, 89.99])
    expect(stepDb({ lateralDeg, polarDeg: 0 }, { lateralDeg, polarDeg: 170 })).toBeLessThan(0.05)
})

test('a set at 8 kHz comes out at a sound level', () => {
  const { left, right } = applyStack(viewOf(syntheticSet({ directions: coarse, sampleRateHz: 8000 })), [
    fit,
  ]).pair(2)
  const peak = Math.max(...left.map(Math.abs), ...right.map(Math.abs))
  expect(peak).toBeGreaterThan(0.1)
  expect(peak).toBeLessThan(2)
})

test('a set with two distances is told that the fit evens them out', () => {
  const set = syntheticSet({ directions: coarse })
  const noticesOf = (positions) => new StackEvaluator(viewOf({ ...set, positions })).apply([fit]).notices[0]
  expect(noticesOf(set.positions)).toEqual([])
  const mixed = set.positions.map((position, index) => ({ ...position, radiusM: index % 2 ? 0.3 : 1.2 }))
  expect(noticesOf(mixed)).toEqual([expect.stringMatching(/distances/)])
})

test('a horizontal ring and a silent set are refused', () => {
  const ring = syntheticSet({ directions: ringDirections(30, [0]) })
  expect(() => applyStack(viewOf(ring), [fit])).toThrow(/does not cover the median plane/)
  const silent = setOf(coarse, () => [new Float64Array(32), new Float64Array(32)])
  expect(() => applyStack(viewOf(silent), [fit])).toThrow(/silent/)
})

test.each([44_100, 96_000])('probes at %i Hz are heard as the fitter takes them to be', (sampleRateHz) => {
  const session = new FitSession({ seed: 3 })
  const probes = Array.from({ length: 12 }, () => session.answer(0).probe)
  const heard = probes.flatMap((probe) => [...profileOf(probePair(probe, sampleRateHz), sampleRateHz)])
  expect(
    slopeErrorDb(
      heard,
      probes.flatMap(({ levelsDb }) => levelsDb),
    ),
  ).toBeLessThan(0.3)
})

test('the probes have a flat mean power', () => {
  const responses = [1, 2, 3, 4, 5]
    .map((seed) => new FitSession({ seed }))
    .flatMap((session) => Array.from({ length: 60 }, () => probePair(session.answer(0).probe, 48_000)))
    .flatMap(({ left, right }) => [left, right])
    .map((response) => ({ response, weight: 1 }))
  expect(worstOf(thirdOctavesDb(responses, 48_000))).toBeLessThan(1)
}, 30_000)
