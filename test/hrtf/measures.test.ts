import { describe, expect, it } from 'vitest'
import { lowPassBiquad } from '../../src/shared/dsp/biquad'
import { applyBiquads } from '../../src/shared/dsp/biquad-cascade'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { estimateItdSeconds, ildDb, magnitudeDbAt } from '../../src/shared/hrtf/measures'
import { focusOf, mapFrequenciesHz, mapsOf } from '../../src/shared/hrtf/plot-data'
import { impulse, noise, ringDirections, syntheticSet } from '../support/signals'
import { frequenciesUpTo, largest, levelsDb, pulse } from './spectra'

describe('measures', () => {
  it.each([8000, 44_100, 96_000])('find a fractional ITD of either sign and polarity at %i Hz', (rateHz) => {
    for (const itdUs of [0, 7, -333, 625, 1400]) {
      for (const gain of [1, -1]) {
        const pair = {
          left: pulse(256, 60.3, gain),
          right: pulse(256, 60.3 + (itdUs * rateHz) / 1e6, gain / 4),
        }
        expect(Math.abs(1e6 * estimateItdSeconds(pair, rateHz) - itdUs)).toBeLessThan(rateHz > 8000 ? 0.1 : 3)
      }
    }
  })

  it('time the direct sound when a reflection is louder at the far ear', () => {
    const reflection = pulse(2048, 800, 0.5)
    const right = pulse(2048, 130, 0.1).map((sample, tap) => sample + reflection[tap])
    expect(1e6 * estimateItdSeconds({ left: pulse(2048, 100), right }, 48_000)).toBeCloseTo(625, -1.5)
  })

  it.each([1, -1])('keep to the right cycle when a loud bass is in opposite phase (side %i)', (side) => {
    const lowPass = lowPassBiquad(500, Math.SQRT1_2, 48_000)
    const earOf = (frame, bassGain) => {
      const response = applyBiquads([lowPass, lowPass], impulse(512, 150, bassGain))
      response[frame] += 1
      return response
    }
    const [early, late] = [earOf(100, 2), earOf(112, -2)]
    const pair = side > 0 ? { left: early, right: late } : { left: late, right: early }
    // The highest peak is at 1,110 µs.
    expect(side * 1e6 * estimateItdSeconds(pair, 48_000)).toBeCloseTo(250, -2)
  })

  it('give the level difference, and finite values for silence', () => {
    expect(ildDb({ left: impulse(8, 1), right: impulse(8, 5, -0.25) })).toBeCloseTo(12.04, 2)
    const silent = { left: new Float64Array(8), right: new Float64Array(8) }
    expect([
      ildDb(silent),
      estimateItdSeconds(silent, 48_000),
      ...magnitudeDbAt(silent.left, 48_000, [999]),
    ]).toEqual([0, 0, -200])
  })

  it.each([1, 7, 256, 300])('read the magnitude of %i taps at any frequency up to Nyquist', (taps) => {
    const response = noise(taps, taps)
    const frequenciesHz = [1, 23_999, ...frequenciesUpTo(24_000, 0, 200)]
    const found = magnitudeDbAt(response, 48_000, frequenciesHz)
    expect(largest(levelsDb(response, 48_000, frequenciesHz).map((db, at) => db - found[at]))).toBeLessThan(
      0.001,
    )
    expect(magnitudeDbAt(response, 48_000, [24_001])[0]).toBeNaN()
  })
})

describe('plot data', () => {
  const set = syntheticSet({ directions: ringDirections(10, [-30, -20, -10, 0, 15, 30, 45, 60, 75, 90]) })
  const view = viewOf(set)

  it('sets the personal response beside the original, without sharing the set’s memory', () => {
    const louder = viewOf({ ...set, responses: set.responses.map((sample) => 2 * sample) })
    const { measured, original, personal } = focusOf(view, louder, { azimuthDeg: 90, elevationDeg: 0 })
    expect(measured).toBe(true)
    expect(personal.magnitudeDb.left[100] - original.magnitudeDb.left[100]).toBeCloseTo(6.02, 2)
    expect(original.responses.left.buffer.byteLength).toBe(8 * set.taps)
    expect(focusOf(view, louder, { azimuthDeg: 93, elevationDeg: 0 }).measured).toBe(false)
  })

  it('puts the left at positive azimuths and leaves the missing cap blank', () => {
    const { horizontal, median, itdSeconds, ildDb } = mapsOf(view, mapFrequenciesHz(48_000))
    const left = horizontal.anglesDeg.indexOf(90)
    expect(itdSeconds[left]).toBeCloseTo(0.0006, 4)
    expect(ildDb[left]).toBeCloseTo(12, 0)
    expect(itdSeconds.every(Number.isFinite)).toBe(true)
    const drawn = median.anglesDeg.filter((_, row) => !Number.isNaN(median.magnitudeDb.left[row][0]))
    expect([drawn[0], drawn.at(-1), drawn.length]).toEqual([-40, 220, 105])
  })
})
