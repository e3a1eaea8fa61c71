import { describe, expect, it } from 'vitest'
import * as biquad from '../../src/shared/dsp/biquad'
import { applyBiquads, ringingFrames } from '../../src/shared/dsp/biquad-cascade'
import { gainToDb } from '../../src/shared/dsp/decibels'
import { magnitudeOf } from '../../src/shared/dsp/fft'
import { errorDb } from '../support/signals'

const RATE_HZ = 48_000
const designs = [
  { name: 'peak', section: biquad.peakingBiquad(1500, 9, 2, RATE_HZ), gainsDb: [0, 9, 0] },
  { name: 'low shelf', section: biquad.lowShelfBiquad(1500, 5.5, 0.71, RATE_HZ), gainsDb: [5.5, 2.75, 0] },
  { name: 'high shelf', section: biquad.highShelfBiquad(1500, -8, 0.71, RATE_HZ), gainsDb: [0, -4, -8] },
  { name: 'low pass', section: biquad.lowPassBiquad(1500, 0.5, RATE_HZ), gainsDb: [0, -6.0206, -100] },
  { name: 'high pass', section: biquad.highPassBiquad(1500, 2, RATE_HZ), gainsDb: [-100, 6.0206, 0] },
]

describe('biquads', () => {
  it.each(designs)('$name has its gains at 0 Hz, its frequency and Nyquist', ({ section, gainsDb }) => {
    const magnitude = magnitudeOf(applyBiquads([section], [1], 4096), 4096)
    ;[0, 1500, 24_000].forEach((frequencyHz, at) => {
      const measuredDb = gainToDb(magnitude[(frequencyHz / RATE_HZ) * 4096])
      expect(Math.max(-100, measuredDb)).toBeCloseTo(gainsDb[at], 4)
      expect(Math.max(-100, biquad.biquadsGainDb([section], frequencyHz, RATE_HZ))).toBeCloseTo(
        gainsDb[at],
        4,
      )
    })
  })

  it('rings just long enough to reach the floor', () => {
    const sections = [biquad.peakingBiquad(200, 15, 4, RATE_HZ), designs[1].section]
    const frames = ringingFrames(sections, -80)
    const whole = applyBiquads(sections, [1], 100_000)
    expect(errorDb(whole.subarray(0, frames + 1), whole)).toBeLessThan(-79.9)
    expect(errorDb(whole.subarray(0, frames), whole)).toBeGreaterThan(-80)
  })

  it('does not ring when it changes nothing', () => {
    expect(ringingFrames([], -80)).toBe(0)
    expect(ringingFrames([biquad.peakingBiquad(200, 0, 4, RATE_HZ)], -80)).toBe(0)
  })
})
