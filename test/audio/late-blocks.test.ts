import { expect, test } from 'vitest'
import { LateBlocks } from '../../src/main/audio/host/late-blocks'

test.each([
  ['a device whose clock is 0.1% slow', Array(100_000).fill(10.01), 0],
  ['a stall that the queue covers', [10, 35, 0, 0, 5, 10, 35], 0],
  ['a stall longer than the queue', [10, 60, 0, 0, 0, 10], 1],
  ['blocks that each take a little too long', Array(10).fill(15), 1],
])('with blocks of 10 ms in a queue of 40 ms, %s', (_, gapsMs, count) => {
  const late = new LateBlocks(10, 40, 0)
  let nowMs = 0
  for (const gapMs of gapsMs) late.blockQueuedAt((nowMs += gapMs))
  expect(late.count).toBe(count)
})
