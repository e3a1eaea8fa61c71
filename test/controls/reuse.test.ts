import { expect, it } from 'vitest'
import { reuse } from '../../src/renderer/stores/reuse'

const before = { stack: [{ gainDb: 5 }, { limitDb: 15 }], curve: Float32Array.of(1, NaN), side: undefined }

it('keeps the identity of every part that has not changed', () => {
  expect(reuse(before, structuredClone(before))).toBe(before)
  const after = reuse(before, { ...structuredClone(before), stack: [{ gainDb: 6 }, { limitDb: 15 }] })
  expect(after.stack[1]).toBe(before.stack[1])
  expect(after.curve).toBe(before.curve)
  expect([before.stack[0], after.stack[0]]).toEqual([{ gainDb: 5 }, { gainDb: 6 }])
})

it.each([
  { ...before, stack: before.stack.slice(0, 1) },
  { ...before, stack: null },
  { ...before, curve: Float32Array.of(1, 2) },
  { ...before, curve: Float64Array.of(1, NaN) },
  { stack: before.stack, curve: before.curve },
  { stack: before.stack, curve: before.curve, other: undefined },
])('never hides a change: %#', (next) => {
  expect(reuse(before, next)).toStrictEqual(next)
})
