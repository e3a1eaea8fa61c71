import { describe, expect, it } from 'vitest'
import { workspace } from '../../src/shared/quality/peaq/workspace'
import { noise } from '../support/signals'

function through(method, values, ...rest) {
  const [row] = workspace().rows
  row.set(values)
  workspace()[method](row, values.length, ...rest)
  return [...row.subarray(0, values.length)]
}

function worstError(method, values, exact, ...rest) {
  return Math.max(...through(method, values, ...rest).map((x, at) => Math.abs(x / exact(values[at]) - 1)))
}

describe("the PEAQ kernel's functions", () => {
  it.each([0.01, 1, 40])('agree with Math over e to the ±%f', (reach) => {
    const exponents = noise(2001, 7).map((x) => reach * x)
    expect(worstError('exp', exponents, Math.exp)).toBeLessThan(2e-14)
    expect(worstError('log', exponents.map(Math.exp), Math.log)).toBeLessThan(2e-15)
    expect(worstError('power', exponents.map(Math.exp), (x) => x ** 0.23, 0.23)).toBeLessThan(2e-14)
  })

  it('are exact at 1, and pass on what is not a number', () => {
    expect(through('log', [1, 0, -1, Infinity, NaN])).toEqual([0, NaN, NaN, NaN, NaN])
    expect(through('exp', [0, NaN])).toEqual([1, NaN])
    expect(through('exp', [-1e9, -Infinity])).toEqual(through('exp', [-700, -700]))
  })
})
