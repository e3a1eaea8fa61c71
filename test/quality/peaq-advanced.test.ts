import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { readWav } from '../../src/main/files/wav/reader'
import { ADVANCED_VERSION, gradeAdvanced } from '../../src/shared/quality/peaq/advanced'
import { outerEarGain } from '../../src/shared/quality/peaq/bands'
import { BANK_BANDS, FILTER_LENGTHS, FilterBank } from '../../src/shared/quality/peaq/filter-bank'
import { NO_GRADE } from '../../src/shared/quality/peaq/frame-selection'
import { signalFrom } from '../../src/shared/quality/peaq/signal'
import { needs, referencePath } from '../support/needs'

const TOLERANCE = 1e-4
const present = needs('reference')
const vector = (name) => referencePath('peaq', 'vectors', name)
const pairs = present ? JSON.parse(readFileSync(vector('expected.json'), 'utf8')).pairs : []

function noise(length, size, seed = 1) {
  return Float64Array.from({ length }, () => size * ((seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1))
}

/** The standard's formulas as they are written, with every filter a direct sum. */
function directBank(samples, frames) {
  let x = Array.from({ length: 192 * frames }, (_, t) => (samples[t] ?? 0) * 10 ** (92 / 20))
  for (const [b1, b2] of [
    [1.99517, -0.995174],
    [1.99799, -0.997998],
  ]) {
    const y = []
    for (let t = 0; t < x.length; t++)
      y[t] = x[t] - 2 * (x[t - 1] ?? 0) + (x[t - 2] ?? 0) + b1 * (y[t - 1] ?? 0) + b2 * (y[t - 2] ?? 0)
    x = y
  }
  const [delta, beta] = [0.9218514565, Math.exp(-32 / 4800)]
  const ratios = Array(40).fill(0)
  const energies = Array.from({ length: 6 * frames }, (_, m) => {
    const outputs = FILTER_LENGTHS.map((length, k) => {
      const hz = BANK_BANDS.centresHz[k]
      const newest = 32 * m - 1 - (1456 - length) / 2
      let [re, im] = [0, 0]
      for (let t = 0; t < length && t <= newest; t++) {
        const term = (4 / length) * Math.sin((Math.PI * t) / length) ** 2 * x[newest - t]
        re += term * Math.cos((2 * Math.PI * hz * (t - length / 2)) / 48_000)
        im += term * Math.sin((2 * Math.PI * hz * (t - length / 2)) / 48_000)
      }
      const c = [re * outerEarGain(hz), im * outerEarGain(hz)]
      const slope = Math.max(4, 24 + 230 / hz - 2 * Math.log10(c[0] ** 2 + c[1] ** 2))
      ratios[k] = beta * delta ** slope + (1 - beta) * ratios[k]
      return c
    })
    const [re, im] = [0, 1].map((part) => {
      const spread = outputs.map((_, k) =>
        outputs.slice(0, k + 1).reduce((sum, c, l) => sum + c[part] * ratios[l] ** (k - l), 0),
      )
      for (let k = 38; k >= 0; k--) spread[k] += delta ** 31 * spread[k + 1]
      return spread
    })
    return re.map((value, k) => value ** 2 + im[k] ** 2)
  })
  return Array.from({ length: frames }, (_, n) =>
    BANK_BANDS.internalNoise.map((sum, k) => {
      for (let q = 0; q <= 10; q++)
        sum += (0.9761 / 6) * Math.cos((Math.PI * (q - 5)) / 12) ** 2 * (energies[6 * n + 5 - q]?.[k] ?? 0)
      return sum
    }),
  )
}

describe('PEAQ advanced', () => {
  it('has the filter bank of the direct sums, across blocks, past the end and beside another bank', () => {
    const samples = noise(5100, 0.5)
    const [bank, other, pattern] = [new FilterBank(92), new FilterBank(70), new Float64Array(40)]
    directBank(samples, 30).forEach((expected, hop) => {
      other.process(samples, hop, pattern)
      bank.process(samples, hop, pattern)
      expect(Math.max(...pattern.map((value, k) => Math.abs(value / expected[k] - 1)))).toBeLessThan(1e-6)
    })
  })

  it('grades a kept reference as it grades a stream', () => {
    const reference = noise(130_001, 0.05)
    const test = noise(130_001, 0.02, 7).map((value, t) => value + reference[t])
    const kept = ADVANCED_VERSION.newReference(reference.length)
    kept.analyse(reference)
    const streamed = gradeAdvanced(signalFrom([reference]), signalFrom([test]))
    expect(kept.grade(test)).toEqual(streamed)
    expect(streamed.odg).toBeLessThan(kept.grade(null).odg - 0.2)
  })

  it.each([
    ['silent', new Float64Array(0), new Float64Array(0)],
    ['silent', new Float64Array(40_000), noise(40_000, 0.1)],
    ['short', noise(20_000, 0.1), noise(20_000, 0.1)],
    ['inaudible', noise(40_000, 0.1), new Float64Array(40_000)],
  ])('names the cause when a pair is %s', (cause, reference, test) => {
    expect(gradeAdvanced(signalFrom([reference]), signalFrom([test]))).toEqual({ reason: NO_GRADE[cause] })
  })
})

describe.runIf(present)('PEAQ advanced against GstPEAQ', () => {
  it('has all 24 vectors', () => expect(pairs).toHaveLength(24))

  it.each(pairs)('$name', ({ ref, test, advanced }) => {
    const [reference, damaged] = [ref, test].map((name) => signalFrom(readWav(vector(name)).channels))
    const grade = gradeAdvanced(reference, damaged)
    expect(Math.abs(grade.odg - advanced.ODG)).toBeLessThan(TOLERANCE)
    expect(Math.abs(grade.di - advanced.DI)).toBeLessThan(TOLERANCE)
    expect(Object.keys(grade.movs)).toEqual(Object.keys(advanced.MOVs))
    for (const [name, expected] of Object.entries(advanced.MOVs))
      expect(Math.abs(grade.movs[name] - expected), name).toBeLessThanOrEqual(TOLERANCE * Math.abs(expected))
  })
})
