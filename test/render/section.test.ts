import { describe, expect, test } from 'vitest'
import { LoudnessMeter } from '../../src/shared/dsp/meters/loudness-meter'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { directionsOf, parseLayout } from '../../src/shared/render/layouts'
import { downmixOf } from '../../src/shared/render/mix/channel-roles'
import { renderInMemory } from '../../src/shared/render/offline'
import { Limiter } from '../../src/shared/render/output/limiter'
import { designFilters } from '../../src/shared/render/renderers/loudspeakers/filters'
import { memorySource } from '../../src/shared/render/sources/source'
import { Transport } from '../../src/shared/render/transport'
import { largestStep, peakOf, RATE_HZ, STEADY_STEP, tone } from '../audio/tones'
import { ffmpeg, floatsOf } from '../files/fixtures'
import { needs } from '../support/needs'
import { noise, syntheticSet } from '../support/signals'

describe('the limiter', () => {
  function limit(left, enabled = true) {
    const limiter = new Limiter(RATE_HZ)
    limiter.setEnabled(enabled)
    limiter.process([new Float32Array(2000), new Float32Array(2000)], 2000)
    const ears: [Float32Array, Float32Array] = [
      Float32Array.from(left),
      Float32Array.from(left, (x: number) => x / 4),
    ]
    limiter.process(ears, left.length)
    return { ears, reductionDb: limiter.takeReductionDb() }
  }

  test('is an exact delay below its ceiling, and nothing when off', () => {
    const quiet = tone(5000).map((x) => 3.5 * x)
    expect(limit(quiet).ears[0].subarray(72)).toEqual(quiet.subarray(0, -72))
    expect(limit(quiet).reductionDb).toBe(0)
    const loud = quiet.map((x) => 10 * x)
    expect(limit(loud, false)).toMatchObject({ ears: [loud, expect.anything()], reductionDb: 0 })
  })

  test('holds any burst at −1 dBFS, keeps the image, says how much and lets go', () => {
    const input = Float32Array.from(
      noise(2 * RATE_HZ, 3),
      (x, at) => x * (at < 20_000 && at % 1777 < 9 ? at / 300 : 0.05),
    )
    const { ears, reductionDb } = limit(input)
    expect(20 * Math.log10(peakOf(ears[0]))).toBeCloseTo(-1, 4)
    expect(ears[1]).toEqual(ears[0].map((x) => x / 4))
    expect(reductionDb).toBeCloseTo(20 * Math.log10(peakOf(input)) + 1, 3)
    expect(ears[0].subarray(-1000)).toEqual(input.subarray(-1072, -72))
  })
})

describe('a loop region', () => {
  function play(samples, endSeconds, loop = true) {
    const transport = new Transport(memorySource([samples], RATE_HZ), () => undefined)
    transport.playing = true
    transport.setLoop({ enabled: loop, region: { startSeconds: 0.1, endSeconds } })
    const output = new Float32Array(RATE_HZ)
    for (let at = 0; at < RATE_HZ; at += 375) transport.process([output.subarray(at)], 375)
    return output
  }
  const samples = Float32Array.from(noise(20_000, 1))

  test.each([
    [0.3, 14_400],
    [9, 20_000],
  ])('that ends at %f s repeats to the frame', (endSeconds, end) => {
    const output = play(samples, endSeconds)
    for (const lap of [end, 2 * end - 4800])
      expect(output.subarray(lap + 240, lap + 9000)).toEqual(samples.subarray(5040, 13_800))
    expect(largestStep(play(tone(20_000), endSeconds + 0.0012))).toBeLessThan(1.2 * STEADY_STEP)
  })

  test('does nothing while the loop is off', () => {
    expect(play(samples, 0.3, false).subarray(1000, 19_000)).toEqual(samples.subarray(1000, 19_000))
  })
})

describe('the downmix', () => {
  test.runIf(needs('ffmpeg')).each(['5.1', '7.1'])("of %s has FFmpeg's coefficients", (name) => {
    const { channels } = parseLayout(name)
    const input = Float32Array.from({ length: channels.length ** 2 }, (_, at) =>
      Number(at % (channels.length + 1) === 0),
    )
    const raw = ['-f', 'f32le', '-ar', '48000']
    const theirs = floatsOf(
      ffmpeg([...raw, '-ch_layout', name, '-i', 'pipe:0', '-ac', '2', ...raw, '-'], {
        input: Buffer.from(input.buffer),
      }),
    )
    const ours = downmixOf(channels).flat()
    ours.forEach((gain, at) => expect(gain / ours[0]).toBeCloseTo(theirs[at] / theirs[0], 5))
  })

  test.each(['stereo', '7.1'])('of pink noise in %s is as loud as the set', (name) => {
    const layout = parseLayout(name)
    const channels = layout.channels.map(({ direction }, channel) => {
      const poles = [0.99765, 0.963, 0.57, 0]
      const states = [0, 0, 0, 0]
      // Paul Kellet's three-pole pink filter.
      return Float32Array.from(noise(RATE_HZ, channel + 1), (white) =>
        [0.099046, 0.2965164, 1.0526913, 0.1848].reduce(
          (sum, gain, at) =>
            sum + (states[at] = poles[at] * states[at] + gain * white) * (direction ? 0.02 : 0),
          0,
        ),
      )
    })
    const [set, downmix] = [null, downmixOf(layout.channels)].map((gains) => {
      const renderer = designFilters(viewOf(syntheticSet()), {
        directions: directionsOf(layout),
        sampleRateHz: RATE_HZ,
      })
      const { left, right } = renderInMemory({ renderer, mix: { downmix: gains } }, channels, RATE_HZ)
      const meter = new LoudnessMeter(2, RATE_HZ)
      meter.process(
        [left, right].map((ear) => Float32Array.from(ear)),
        RATE_HZ,
      )
      return meter.read().integratedLufs
    })
    expect(Math.abs(set - downmix)).toBeLessThan(0.5)
  })
})
