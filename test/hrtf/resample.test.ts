import { describe, expect, it } from 'vitest'
import { energyOf } from '../../src/shared/dsp/fft'
import { resampleResponse, resampleSignal } from '../../src/shared/dsp/resampling/resample'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { resampleView } from '../../src/shared/hrtf/resample-view'
import { errorDb, impulse, ringDirections, setOf } from '../support/signals'
import { delayFrames, frequenciesUpTo, largest, levelsDb } from './spectra'

const RATES = [
  [44_100, 48_000],
  [48_000, 44_100],
  [48_000, 96_000],
  [96_000, 44_100],
  [8000, 48_000],
  [48_000, 44_101],
]
const tone = (frequencyHz: number, rateHz: number) =>
  Float64Array.from({ length: Math.ceil(rateHz / 20) }, (_, frame) =>
    Math.sin((2 * Math.PI * frequencyHz * frame) / rateHz),
  )
const middle = (signal: Float64Array) => signal.subarray(signal.length / 4, (3 * signal.length) / 4)
const impulses = (left: number, right: number, rateHz: number) =>
  viewOf(setOf(ringDirections(90, [0]), () => [impulse(128, left), impulse(128, right)], rateHz))

describe.each(RATES)('from %i Hz to %i Hz', (fromHz, toHz) => {
  const nyquistHz = Math.min(fromHz, toHz) / 2
  const rippleDb = (response: Float64Array) =>
    largest(levelsDb(response, toHz, frequenciesUpTo(0.92 * nyquistHz)))

  it('a tone keeps its level and phase', () => {
    for (const frequencyHz of [1000, 0.9 * nyquistHz]) {
      const resampled = resampleSignal(tone(frequencyHz, fromHz), fromHz, toHz)
      expect(resampled).toHaveLength(Math.ceil(toHz / 20))
      expect(errorDb(middle(resampled), middle(tone(frequencyHz, toHz)))).toBeLessThan(-95)
    }
  })

  it.each([0, 1, 3, 10, 127])('a lone response at tap %i stays flat, with no lead', (tap) => {
    const response = resampleResponse(impulse(128, tap), fromHz, toHz)
    expect(rippleDb(response)).toBeLessThan(0.05)
    expect(Math.abs(delayFrames(response, toHz) / toHz - tap / fromHz) * 2 * nyquistHz).toBeLessThan(0.5)
  })

  it('a set that starts at tap 0 declares its lead and keeps level and timing', () => {
    const view = resampleView({ ...impulses(0, 11, fromHz), addedDelayFrames: 5 }, toHz)
    const { left, right } = view.pair(1)
    const leadFrames = view.addedDelayFrames - (5 * toHz) / fromHz
    expect(Number.isInteger(view.addedDelayFrames)).toBe(true)
    expect(left).toHaveLength(view.taps)
    expect(Math.max(rippleDb(left), rippleDb(right))).toBeLessThan(0.005)
    expect(delayFrames(left, toHz)).toBeCloseTo(leadFrames, 2)
    const lagSeconds = (delayFrames(right, toHz) - delayFrames(left, toHz)) / toHz
    expect(lagSeconds).toBeCloseTo(11 / fromHz, 7)
  })

  it('a set with room before its onsets gets no lead', () => {
    expect(resampleView(impulses(80, 90, fromHz), toHz).addedDelayFrames).toBe(0)
  })
})

it('a tone above the new Nyquist does not alias', () => {
  const aliased = middle(resampleSignal(tone(22_100, 48_000), 48_000, 44_100))
  expect(energyOf(aliased) / aliased.length).toBeLessThan(0.5e-10)
})

it('an equal rate changes nothing', () => {
  const view = impulses(0, 3, 48_000)
  expect(resampleView(view, 48_000)).toBe(view)
  expect(resampleResponse([1, 2], 48_000, 48_000)).toEqual(Float64Array.of(1, 2))
})
