import { expect, test } from 'vitest'
import {
  formatClock,
  formatQuantity,
  fractionOf,
  parseQuantity,
  stepBy,
  valueAt,
} from '../../src/renderer/controls/quantity'
import { SECTION_SPECS } from '../../src/shared/stages/design/cue-cascades'
import { numberSpecsOf, STAGE_TYPES } from '../../src/shared/stages/stack/stage-list'

test.each([
  ['−3,5 dB', 'dB', -3.5],
  [' +7.5DB ', 'dB', 7.5],
  [',5', 'oct', 0.5],
  ['8,2k', 'Hz', 8200],
  ['16.1 kHz', 'Hz', 16_100],
  ['12\u202f000\u00a0Hz', 'Hz', 12_000],
  ['8,000', 'Hz', 8000],
  ['1,500 kHz', 'Hz', 1500],
  ['1,250', '×', 1.25],
  ['2x', '×', 2],
  ['－３０ deg', '°', -30],
  ['12⁰', '°', null],
  ['250 µs', 'µs', 250],
  ['', 'dB', null],
  ['loud', 'dB', null],
  ['3 Hz', 'dB', null],
  ['3k', 'dB', null],
  ['1.2.3', 'dB', null],
  ['Infinity', 'dB', null],
])('"%s" typed into a field of %s reads as %s', (text, unit, value) => {
  expect(parseQuantity(text, unit)).toBe(value)
})

test('a gain carries its sign, a limit does not, and nothing shows as minus zero', () => {
  const gain = { unit: 'dB', step: 0.1, min: -20 }
  expect([5, -2.25, -0.001].map((db) => formatQuantity(db, gain))).toEqual(['+5.0 dB', '−2.25 dB', '0.0 dB'])
  expect(formatQuantity(15, { ...gain, min: 0 })).toBe('15.0 dB')
  expect([7.9, 67, 3727].map(formatClock)).toEqual(['0:07', '1:07', '1:02:07'])
})

test('every slider of every stage stays in range, steps from any place, and reads back what it shows', () => {
  const specs = [
    ...STAGE_TYPES.flatMap((type) => Object.values(numberSpecsOf(type))),
    ...Object.values(SECTION_SPECS),
  ]
  for (const spec of specs) {
    expect([valueAt(-1, spec), valueAt(2, spec)]).toEqual([spec.min, spec.max])
    for (let fraction = 0; fraction < 0.95; fraction += 0.07) {
      const value = valueAt(fraction, spec)
      expect(valueAt(fractionOf(value, spec), spec)).toBe(value)
      expect(stepBy(value, 1, spec)).toBeGreaterThan(value)
      expect(parseQuantity(formatQuantity(value, spec), spec.unit)).toBeCloseTo(value, 10)
    }
  }
})
