import { describe, expect, it } from 'vitest'
import { convolve, magnitudeOf, signalOf, spectrumOf } from '../../src/shared/dsp/fft'
import { minimumPhaseOf } from '../../src/shared/dsp/minimum-phase'
import { gaussian, seededRandom } from '../../src/shared/dsp/random'
import { directConvolve, errorDb, noise } from '../support/signals'

describe('the transform', () => {
  it.each([2, 4, 8, 16, 32, 256])('of size %i equals the sum that defines it, and inverts', (size) => {
    for (const frames of [size - 1, size, 2 * size + 1]) {
      const signal = noise(frames, size)
      const { re, im } = spectrumOf(signal, size)
      const sum = (wave: (angle: number) => number) =>
        re.map((_, bin) =>
          signal.reduce((total, x, n) => total + x * wave((-2 * Math.PI * bin * n) / size), 0),
        )
      expect(errorDb([...re, ...im], [...sum(Math.cos), ...sum(Math.sin)])).toBeLessThan(-240)
      if (frames <= size) expect(errorDb(signalOf({ re, im }), signal)).toBeLessThan(-280)
    }
  })

  it('rejects a size that is no power of two', () => {
    expect(() => spectrumOf([1], 12)).toThrow(/not 12/)
  })

  it.each([
    [1, 1],
    [3, 6],
    [200, 57],
    [200, 58],
  ])('convolves %i frames with %i', (first, second) => {
    const [a, b] = [noise(first, 1), noise(second, 2)]
    expect(convolve(a, b)).toHaveLength(first + second - 1)
    expect(errorDb(convolve(a, b), directConvolve(a, b))).toBeLessThan(-280)
  })
})

describe('minimum phase', () => {
  it('removes delay and reflects a zero into the unit circle', () => {
    expect(errorDb(minimumPhaseOf(magnitudeOf([0, 0, 0.5, 1], 256), 8), [1, 0.5])).toBeLessThan(-200)
  })

  it('keeps silence silent', () => {
    expect(minimumPhaseOf(new Float64Array(9), 4)).toEqual(new Float64Array(4))
  })
})

describe('seeded noise', () => {
  it('repeats for one seed and is unrelated for the next', () => {
    expect(noise(50, 7)).toEqual(noise(50, 7))
    expect(errorDb(noise(20_000, 7), noise(20_000, 8))).toBeCloseTo(3.01, 0.7)
  })

  it('has the moments of a Gaussian', () => {
    const random = seededRandom(1)
    const values = Array.from({ length: 50_000 }, () => gaussian(random))
    const moment = (order: number) => values.reduce((sum, x) => sum + x ** order, 0) / values.length
    expect(moment(1)).toBeCloseTo(0, 1.5)
    expect(moment(2)).toBeCloseTo(1, 1.5)
    expect(moment(4)).toBeCloseTo(3, 0.7)
  })
})
