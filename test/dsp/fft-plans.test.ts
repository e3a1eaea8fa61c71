import { expect, test } from 'vitest'
import { newSpectrum, signalInto, spectrumInto, spectrumOf } from '../../src/shared/dsp/fft'
import { referencePlan, simdPlan } from '../../src/shared/dsp/fft-plans'
import { errorDb, noise } from '../support/signals'

test.each([32, 64, 128, 256, 512, 2048, 65536])(
  'the SIMD transform of %i equals fft.js both ways',
  (size) => {
    const signal = noise(size, size)
    const plans = [simdPlan(size)!, referencePlan(size)]
    for (const plan of plans) {
      plan.signal.set(signal)
      plan.forward()
    }
    expect(errorDb(plans[0].re, plans[1].re)).toBeLessThan(-280)
    expect(errorDb(plans[0].im, plans[1].im)).toBeLessThan(-280)
    for (const plan of plans) {
      plan.signal.fill(9)
      plan.im[0] = plan.im[size / 2] = 9
      plan.inverse()
      expect(errorDb(plan.signal, signal)).toBeLessThan(-280)
    }
  },
)

test("transforms into the caller's buffers", () => {
  const signal = noise(50, 1)
  const spectrum = spectrumInto(signal, newSpectrum(64))
  expect(spectrum).toEqual(spectrumOf(signal, 64))
  expect(errorDb(signalInto(spectrum, new Float64Array(50)), signal)).toBeLessThan(-280)
})
