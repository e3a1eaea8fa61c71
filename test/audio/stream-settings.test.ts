import { expect, test } from 'vitest'
import { blockFramesOf, streamSettingsOf } from '../../src/main/audio/stream-settings'
import { monitorSchema } from '../../src/shared/project/project'

test('a block is the chosen buffer up to 48 kHz, and about as long above', () => {
  const monitor = monitorSchema.parse({ bufferFrames: 256 })
  const blocks = [8000, 44_100, 48_000, 88_200, 96_000, 192_000].map((hz) =>
    blockFramesOf(streamSettingsOf(monitor, hz, null)),
  )
  expect(blocks).toEqual([256, 256, 256, 512, 512, 1024])
})
