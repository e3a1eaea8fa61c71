import { expect, test } from 'vitest'
import { sum } from '../../src/shared/dsp/averages'
import { magnitudeOf } from '../../src/shared/dsp/fft'
import { hearingSound, hearingTonesHz, toneHeardAt } from '../../src/shared/listening/fit-hearing'
import { burstsThrough } from '../../src/shared/listening/fit-sounds'

const tonesHz = hearingTonesHz(48_000)
const powerDb = (samples) => 10 * Math.log10(sum(samples.map((x) => x * x)) / samples.length)

test('the beeps fall from 18 to 4 kHz in under half a minute, well below a burst and with no splatter', () => {
  const { left, right } = hearingSound(tonesHz)
  expect([tonesHz[0], tonesHz.at(-1), left.length / 48_000]).toEqual([18_000, 4000, 22.6])
  expect(left.every((sample, at) => sample === right[at])).toBe(true)
  const flat = { left: Float64Array.of(1), right: Float64Array.of(1) }
  const burstDb = powerDb(burstsThrough([flat], 1).left.subarray(6000, 20_000))
  for (const [at, hz] of tonesHz.entries()) {
    const slot = left.subarray(4800 + at * 72_000, 4800 + at * 72_000 + 65_536)
    expect(powerDb(slot.subarray(5760, 6240)) - burstDb).toBeLessThan(-9)
    const powers = magnitudeOf(slot, 65_536).map((magnitude) => magnitude ** 2)
    const away = powers.filter((_, bin) => Math.abs((bin * 48_000) / 65_536 - hz) > 500)
    expect(10 * Math.log10(sum(away) / sum(powers))).toBeLessThan(-100)
  }
})

test('a slow device gets only the pitches that it can play', () => {
  expect([44_100, 32_000, 16_000, 8000].map((hz) => hearingTonesHz(hz)[0])).toEqual([
    18_000,
    14_000,
    7000,
    undefined,
  ])
})

test('a press belongs to the last pitch that there was time to react to', () => {
  const heard = [0.2, 0.6, 1.7, 2, 30].map((seconds) => toneHeardAt(tonesHz, seconds))
  expect(heard).toEqual([null, 18_000, 18_000, 17_000, 4000])
})
