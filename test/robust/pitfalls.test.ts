/** Faults that pass each part's own test, and show only between the file, the plot and the sound. */
import { expect, test } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { escapeMarkup } from '../../src/renderer/plots/format'
import { project } from '../../src/renderer/head/head-projection'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { estimateItdSeconds } from '../../src/shared/hrtf/measures'
import { focusOf } from '../../src/shared/hrtf/plot-data'
import { foreignSofa, newPath, spherical } from '../files/fixtures'
import { auricle } from '../support/cli'
import { impulse } from '../support/signals'

test('a set of azimuths 0, 40 and 90 with Data.Delay is drawn and heard on the left, 625 µs apart', async () => {
  const sofa = await foreignSofa({
    'Data.IR': { shape: [3, 2, 1], data: [1, 1, 1, 0.5, 1, 0.25] },
    'Data.Delay': { shape: [3, 2], data: [0, 0, 0, 15, 0, 30] },
    SourcePosition: spherical([0, 0, 1], [40, 0, 1], [90, 0, 1]),
  })
  const { set } = await readSofa(sofa)
  for (const position of set.positions.slice(1)) expect(project('top', position).x).toBeLessThan(-0.5)
  const { responses } = focusOf(viewOf(set), viewOf(set), { azimuthDeg: 90, elevationDeg: 0 }).personal
  expect(1e6 * estimateItdSeconds(responses, 48_000)).toBeCloseTo(625, -1)

  const [input, output] = [newPath('wav'), newPath('wav')]
  const channels = Array.from({ length: 8 }, (_, channel) => impulse(64, 0, channel === 6 ? 0.5 : 0))
  writeWav(input, { sampleRateHz: 48_000, channels, channelMask: 0x63f }, 32)
  expect((await auricle(['render', input, '-o', output, '--hrtf', sofa])).code).toBe(0)
  const [left, right] = readWav(output).channels
  expect([left[0], right[30], right[0]]).toEqual([0.5, 0.125, 0].map((value) => expect.closeTo(value, 5)))
})

test("a file's text cannot become markup in a plot", () => {
  expect(escapeMarkup('<a href="x">R&D</a>')).toBe('&lt;a href="x"&gt;R&amp;D&lt;/a&gt;')
})
