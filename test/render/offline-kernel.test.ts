import { join } from 'node:path'
import { expect, it } from 'vitest'
import { openWav, readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { kernelBlocks } from '../../src/shared/render/offline-kernel'
import { tempFolder } from '../support/folders'
import { directConvolve, errorDb, noise } from '../support/signals'

const path = join(tempFolder(), 'in.wav')

it.each([
  { channels: 1, taps: 1, frames: 1, bits: 32 },
  { channels: 2, taps: 17, frames: 20_001, bits: 16 },
  { channels: 5, taps: 200, frames: 15_003, bits: 24 },
  { channels: 8, taps: 512, frames: 12_288, bits: 24 },
  { channels: 3, taps: 513, frames: 9000, bits: 32 },
  { channels: 1, taps: 2049, frames: 15_000, bits: 16 },
])(
  'equals direct convolution: $channels channels of $bits bits, $taps taps',
  ({ channels, taps, frames, bits }) => {
    const written = Array.from({ length: channels }, (_, channel) => noise(frames, channel + 1))
    written[1]?.fill(0, 3000, 8000)
    writeWav(path, { sampleRateHz: 48_000, channels: written }, bits)
    const pairs = written.map((_, channel) =>
      channel === 3
        ? null
        : {
            left: noise(taps, 20 + channel),
            right: channel === 2 ? new Float64Array(taps) : noise(taps, 40 + channel),
          },
    )
    const source = openWav(path)
    const output = []
    for (const block of kernelBlocks(source, { sampleRateHz: 48_000, pairs, lfeGain: 0.5 }))
      output.push(...block)
    source.close()

    expect(output).toHaveLength(2 * (frames + taps - 1))
    for (const [side, ear] of ['left', 'right'].entries()) {
      const expected = new Float64Array(frames + taps - 1)
      readWav(path).channels.forEach((samples, channel) =>
        directConvolve(samples, pairs[channel]?.[ear] ?? [0.5]).forEach(
          (sample, at) => (expected[at] += sample),
        ),
      )
      expect(
        errorDb(
          output.filter((_, at) => at % 2 === side),
          expected,
        ),
      ).toBeLessThan(-130)
    }
  },
)
