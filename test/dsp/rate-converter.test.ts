import { expect, test } from 'vitest'
import { RateConverter } from '../../src/shared/dsp/resampling/rate-converter'
import { peakOf, sine, TONE_PEAK } from '../audio/tones'

const SECONDS = 0.1

/** Converts two tones as two channels, pushed and pulled in pieces of unlike sizes. */
function convert(tonesHz, fromHz, toHz) {
  const converter = new RateConverter(2, fromHz, toHz)
  const tones = tonesHz.map((hz) => sine(hz, fromHz, SECONDS))
  const input = Float32Array.from({ length: 2 * tones[0].length }, (_, at) => tones[at % 2][at >> 1])
  const [output, piece] = [[], new Float32Array(2 * 37)]
  for (let at = 0; at < input.length; at += 2 * 101) {
    converter.push(input.subarray(at, at + 2 * 101))
    while (converter.pull(piece)) output.push(...piece)
  }
  const settled = Math.ceil(converter.delaySeconds * toHz)
  expect(output.length / 2).toBeGreaterThan(SECONDS * toHz - settled - 50)
  return {
    settled,
    channels: [0, 1].map((channel) => Float32Array.from(output.filter((_, at) => at % 2 === channel))),
  }
}

const dbOf = (samples) => 20 * Math.log10(peakOf(samples) / TONE_PEAK)

test.each([
  [44_100, 48_000],
  [48_000, 44_100],
  [96_000, 44_100],
  [192_000, 48_000],
  [8000, 48_000],
  [44_100, 192_000],
  [47_999, 48_000],
])(
  'from %i to %i Hz, tones up to 0.45 of the lower rate keep level and phase within −100 dB',
  (fromHz, toHz) => {
    const tonesHz = [997, 0.4535 * Math.min(fromHz, toHz)]
    const { settled, channels } = convert(tonesHz, fromHz, toHz)
    channels.forEach((samples, channel) => {
      const exact = sine(tonesHz[channel], toHz, SECONDS)
      expect(dbOf(samples.map((x, at) => x - exact[at]).subarray(settled))).toBeLessThan(-100)
    })
  },
)

test.each([
  [48_000, 44_100],
  [96_000, 48_000],
  [192_000, 44_100],
])('from %i to %i Hz, what the lower rate cannot hold is 100 dB down', (fromHz, toHz) => {
  const { settled, channels } = convert([toHz / 2 + 1, 0.49 * fromHz], fromHz, toHz)
  for (const samples of channels) expect(dbOf(samples.subarray(settled))).toBeLessThan(-100)
})
