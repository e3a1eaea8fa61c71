import { describe, expect, test } from 'vitest'
import { designLoops } from '../../src/shared/dsp/design-loops'
import { plainLoops } from './reference/plain-loops'
import { GoertzelBank } from '../../src/shared/dsp/goertzel'
import { errorDb } from '../support/signals'

/** Irregular values between −1 and 1. */
const values = (count, seed) =>
  Float64Array.from({ length: count }, (_, at) => Math.sin(seed * (at + 1) ** 2))

describe.each([1, 2, 33, 20_001])('the SIMD loops match the plain ones on %i values', (count) => {
  const expectTwins = (run) => {
    expect(errorDb(run(designLoops()), run(plainLoops))).toBeLessThan(-250)
  }

  test('exp and log', () => {
    expectTwins((loops) => loops.exp(values(count, 1), 20))
    expectTwins((loops) => loops.log(values(count, 2).map((value) => 10 ** (30 * value))))
  })

  test.each(['re', 'im'])('fromPolar, %s', (part) => {
    expectTwins(
      (loops) =>
        loops.fromPolar({ re: values(count, 3), im: values(count, 4).map((value) => 200 * value) })[part],
    )
  })

  test.each([
    [1, 1],
    [7, 3],
    [3, 8],
  ])('polyphase, %i frames out for %i in', (period, inputStep) => {
    const phases = Array.from({ length: period }, (_, at) => ({
      first: at - 4,
      weights: values(5 + at, 5 + at),
    }))
    expectTwins((loops) => {
      const output = new Float64Array(Math.ceil((count * period) / inputStep) + 30).fill(NaN)
      loops.polyphase(values(count, 6), phases, inputStep, output)
      return output
    })
  })

  test.each([0, 1, 8, 19])('%i biquads', (sections) => {
    const coefficients = Array.from({ length: sections }, (_, at) =>
      [...values(5, at + 1)].map((value) => 0.45 * value),
    )
    expectTwins((loops) => {
      const signal = values(count, 3)
      loops.biquads(coefficients, signal)
      return signal
    })
  })

  test('goertzel', () => {
    expectTwins((loops) => {
      const states = new Float64Array(22)
      loops.goertzel(values(count, 7), values(11, 8), states.subarray(0, 11), states.subarray(11))
      return states
    })
  })
})

test('a Goertzel bank reads the Fourier sum, with time counted from its origin', () => {
  const [signal, omegas, originFrames] = [values(301, 9), [0.01, 0.3, 3], 17.25]
  const { re, im } = new GoertzelBank(omegas).read(signal, originFrames)
  omegas.forEach((omega, at) => {
    const sumOf = (wave) =>
      signal.reduce((sum, sample, tap) => sum + sample * wave(omega * (originFrames - tap)), 0)
    expect(re[at]).toBeCloseTo(sumOf(Math.cos), 9)
    expect(im[at]).toBeCloseTo(sumOf(Math.sin), 9)
  })
})
