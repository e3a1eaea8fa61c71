import { expect, it } from 'vitest'
import { energyOf } from '../../src/shared/dsp/fft'
import { joinBytePlanes, sumOfSquares } from '../../src/shared/dsp/whole-set-loops'
import { noise } from '../support/signals'

it.each([1, 7, 8192, 20_003])(
  'sums the squares of %i values, and notices a last one that is not a number',
  (count) => {
    const values = Float64Array.from(noise(count, 1))
    expect(sumOfSquares(values) / energyOf(values)).toBeCloseTo(1, 12)
    expect(sumOfSquares(values.fill(NaN, -1))).toBeNaN()
  },
)

it.each([2, 4, 8])('joins the byte planes of elements of %i bytes', (bytes) => {
  for (const count of [1, 33, 40_001]) {
    const planes = Uint8Array.from(noise(count * bytes, 2), (sample) => 1e6 * sample)
    const joined = new Uint8Array(planes.length)
    joinBytePlanes(planes, bytes, joined)
    expect(joined.every((byte, at) => byte === planes[(at % bytes) * count + Math.floor(at / bytes)])).toBe(
      true,
    )
  }
})
