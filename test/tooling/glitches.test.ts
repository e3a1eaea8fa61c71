import { expect, test } from 'vitest'
import { findGlitches } from '../../bench/support/glitches'

const RATE = 48_000
const tones = (frameAt = (frame) => frame) =>
  Float32Array.from({ length: RATE }, (_, frame) =>
    [997, 3989, 7499].reduce(
      (sum, hz) => sum + 0.1 * Math.sin((2 * Math.PI * hz * frameAt(frame)) / RATE),
      0,
    ),
  )

test('steady tones have no glitch, and silence is one', () => {
  expect(findGlitches(tones(), RATE).seconds).toEqual([])
  expect(findGlitches(new Float32Array(RATE), RATE).seconds).toHaveLength(1)
})

test.each([
  ['a silent block', tones().fill(0, 12_345, 12_601)],
  ['a long silence', tones().fill(0, 12_345, 30_000)],
  ['a repeated block', tones((frame) => (frame < 12_345 ? frame : frame - 256))],
  ['one lost frame', tones((frame) => (frame < 12_345 ? frame : frame + 1))],
])('%s is found once, where it is', (_, signal) => {
  expect(findGlitches(signal, RATE).seconds).toEqual([expect.closeTo(12_345 / RATE, 2)])
})
