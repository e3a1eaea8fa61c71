import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { writeWav } from '../../src/main/files/wav/writer'
import { LoudnessMeter } from '../../src/shared/dsp/meters/loudness-meter'
import { parseLayout } from '../../src/shared/render/layouts'
import { loudnessWeightsOf } from '../../src/shared/render/mix/channel-roles'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { noise } from '../support/signals'

const sine = (hz, peak, seconds, rateHz, phase = 0) =>
  Float32Array.from(
    { length: seconds * rateHz },
    (_, at) => peak * Math.min(1, at / 500) * Math.sin((2 * Math.PI * hz * at) / rateHz + phase),
  )

function measure(channels, rateHz, layout, block = 499) {
  const meter = new LoudnessMeter(channels.length, rateHz)
  meter.weights = loudnessWeightsOf(parseLayout(layout).channels)
  for (let at = 0; at < channels[0].length; at += block) {
    const parts = channels.map((samples) => samples.subarray(at, at + block))
    meter.process(parts, parts[0].length)
  }
  return meter
}

test.each([44_100, 48_000, 96_000])(
  '1 kHz at −23 dBFS in both channels reads −23 LUFS at %i Hz',
  (rateHz) => {
    const tone = sine(1000, 10 ** (-23 / 20), 3.2, rateHz)
    const meter = measure([tone, tone], rateHz, 'stereo')
    for (const value of Object.values(meter.read())) expect(value).toBeCloseTo(-23, 1)
    meter.reset()
    expect(Object.values(meter.read())).toEqual([-Infinity, -Infinity, -Infinity, -Infinity])
  },
)

test.each([1, 7, 4000])('a peak 3 dB above its samples is found in blocks of %i', (block) => {
  const tone = sine(12_000, 0.5, 0.1, 48_000, Math.PI / 4)
  expect(measure([tone], 48_000, 'mono', block).read().truePeakDbtp).toBeCloseTo(-6.02, 1)
})

describe.runIf(needs('ffmpeg'))("against FFmpeg's ebur128", () => {
  test.each([
    [32_000, 'mono'],
    [44_100, 'stereo'],
    [48_000, '5.1'],
    [96_000, 'stereo'],
    [192_000, 'mono'],
  ])('%i Hz, %s, with a stretch under each gate', (rateHz, layout) => {
    const levels = [0.3, 1e-5, 0.01, 0.2, 0.1]
    const channels = parseLayout(layout).channels.map((_, channel) => {
      const white = noise(levels.length * rateHz, channel + 1)
      const treble = sine(rateHz / 4, 1, levels.length, rateHz, Math.PI / 4)
      let low = 0
      return treble.map((x, at) => {
        low += 0.05 * (white[at] - low)
        return (levels[Math.floor(at / rateHz)] * (low + x / 2) * (channel + 3)) / 8
      })
    })
    const path = join(tempFolder(), 'mix.wav')
    writeWav(path, { sampleRateHz: rateHz, channels })
    const filter = 'ebur128=peak=true:metadata=1,ametadata=print:file=-'
    const { stdout } = spawnSync('ffmpeg', ['-nostdin', '-i', path, '-af', filter, '-f', 'null', '-'], {
      encoding: 'utf8',
    })
    const last = (key) => Number([...stdout.matchAll(new RegExp(`r128\\.${key}=(\\S+)`, 'g'))].at(-1)![1])
    const ours = measure(channels, rateHz, layout).read()
    expect(ours.momentaryLufs).toBeCloseTo(last('M'), 1)
    expect(ours.shortTermLufs).toBeCloseTo(last('S'), 1)
    expect(ours.integratedLufs).toBeCloseTo(last('I'), 1)
    expect(Math.abs(ours.truePeakDbtp - 20 * Math.log10(last('true_peak')))).toBeLessThan(0.2)
  })
})
