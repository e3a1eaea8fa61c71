import { describe, expect, test } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { bundledSetPath } from '../../src/main/files/resources'
import { magnitudeOf, signalOf, spectrumOf } from '../../src/shared/dsp/fft'
import { EARS, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { estimateItdSeconds } from '../../src/shared/hrtf/measures'
import { decodeTarget, encodeTarget } from '../../src/shared/models/fit/data'
import { bestGuess, FitSession } from '../../src/shared/models/fit/session'
import { goalAt } from '../../src/shared/models/fit/shaping-goal'
import { probePair } from '../../src/shared/models/fit/shaping-probe'
import { profileOf } from '../../src/shared/models/listener/bands'
import { commonPartOf, levelsAtAngles, planeLevelsOf } from '../../src/shared/models/listener/dtf'
import { fromInteraural } from '../../src/shared/models/listener/interaural'
import { contrastsOf } from '../../src/shared/models/listener/prediction'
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

describe('the best guess on MIT KEMAR', async () => {
  const source = viewOf((await readSofa(bundledSetPath())).set)
  const fitted = applyStack(source, [fit])
  const common = commonPartOf(fitted)

  test.each([false, true])('reaches the target (as played: %s)', (asPlayed) => {
    const plane = planeLevelsOf(fitted, { common, asPlayed })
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
    const binHz = fitted.sampleRateHz / 2 / (common.levelDb[ear].length - 1)
    const levelsDb = common.levelDb[ear].subarray(300 / binHz, 18_000 / binHz)
    expect(Math.max(...levelsDb) - Math.min(...levelsDb)).toBeLessThan(1)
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

test('the sound follows the stored target, here with front and back exchanged', () => {
  const sphereDb = decodeTarget(bestGuess())
  const target = encodeTarget(
    sphereDb.map((_, at) => sphereDb[at + 56 * (24 - 2 * (Math.floor(at / 56) % 25))]),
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
