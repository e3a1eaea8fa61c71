import { expect, test } from 'vitest'
import { pacingOf } from '../../src/main/audio/stream-settings'
import { BUFFER_FRAMES } from '../../src/shared/project/buffer-sizes'

const RATES_HZ = [8000, 44_100, 48_000, 88_200, 96_000, 192_000]

test('a block is the chosen buffer up to 48 kHz, and about as long above', () => {
  expect(RATES_HZ.map((hz) => pacingOf(256, hz).blockFrames)).toEqual([256, 256, 256, 512, 512, 1024])
})

test.each(BUFFER_FRAMES)(
  'with %i frames, slices fill whole blocks and the queue holds one at least',
  (frames) => {
    for (const hz of RATES_HZ) {
      const { blockFrames, sliceFrames, queueFrames } = pacingOf(frames, hz)
      expect([blockFrames % sliceFrames, queueFrames % sliceFrames]).toEqual([0, 0])
      expect(queueFrames).toBeGreaterThanOrEqual(blockFrames)
    }
  },
)
