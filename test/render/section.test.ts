import { describe, expect, test } from 'vitest'
import { ProjectDocument } from '../../src/main/state/document'
import { feedSection } from '../../src/main/features/monitor/section-feed'
import { sectionCommandOf } from '../../src/main/audio/client/section-command'
import { TakeOver } from '../../src/main/audio/client/take-over'
import { LoudnessMeter } from '../../src/shared/dsp/loudness-meter'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { monitorSchema, projectSchema } from '../../src/shared/project/project'
import { directionsOf, parseLayout } from '../../src/shared/render/layouts'
import { STANDARD_SETUP } from '../../src/shared/render/loudspeaker-setup'
import { designMonitorFilters } from '../../src/shared/render/renderers/loudspeakers/filters'
import { ProgrammeVoice } from '../../src/shared/render/programme-voice'
import { downmixOf } from '../../src/shared/render/mix/channel-roles'
import { Limiter } from '../../src/shared/render/output/limiter'
import { Transport } from '../../src/shared/render/transport'
import { largestStep, peakOf, RATE_HZ, STEADY_STEP, tone } from '../audio/tones'
import { ffmpeg, floatsOf } from '../files/fixtures'
import { needs } from '../support/needs'
import { noise, syntheticSet } from '../support/signals'

function sourceOf(channels) {
  let at = 0
  return {
    channels: channels.length,
    sampleRateHz: RATE_HZ,
    frames: channels[0].length,
    seek: (frame) => void (at = frame),
    read(into, frames) {
      for (let frame = 0; frame < frames; frame++, at++)
        channels.forEach((samples, channel) => (into[frame * channels.length + channel] = samples[at]))
      return frames
    },
    close: () => undefined,
  }
}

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
    const transport = new Transport(sourceOf([samples]), () => undefined)
    Object.assign(transport, { playing: true, loop })
    transport.setRegion({ startSeconds: 0.1, endSeconds })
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
      const voice = new ProgrammeVoice(sourceOf(channels), {
        onEnd: () => undefined,
        onError: () => undefined,
      })
      voice.setFilters(designMonitorFilters(viewOf(syntheticSet()), directionsOf(layout), RATE_HZ))
      voice.setSection({ loopRegion: null, mono: null, downmix: gains, loudnessWeights: [] })
      voice.transport.playing = true
      const meter = new LoudnessMeter(2, RATE_HZ)
      const block: [Float32Array, Float32Array] = [new Float32Array(480), new Float32Array(480)]
      for (let count = 0; count < 100; count++) {
        voice.process(block, 480)
        meter.process(block, 480)
      }
      return meter.read().integratedLufs
    })
    expect(Math.abs(set - downmix)).toBeLessThan(0.5)
  })
})

describe('in main', () => {
  function rig() {
    const document = new ProjectDocument()
    const notices: string[] = []
    const listeners: (() => void)[] = []
    const board = {
      all: { test: { session: null as unknown }, fit: { session: null } },
      subscribe: (listener) => listeners.push(listener),
    }
    const services = { document, board, notices: { post: (_, text) => notices.push(text) } }
    const intents = feedSection(services as never, { hear: () => undefined, resetLoudness: () => undefined })
    const startTest = () => {
      board.all.test.session = {}
      listeners.forEach((listener) => listener())
    }
    return { document, notices, intents, startTest }
  }

  test('snapshots are saved, and one undo goes back past the switches', () => {
    const { document, intents } = rig()
    const { stack } = document.project
    expect(() => intents.recallSnapshot({ slot: 'a' })).toThrow(/A is empty/)
    intents.storeSnapshot({ slot: 'a' })
    document.edit({ stack: [] })
    intents.storeSnapshot({ slot: 'b' })
    document.edit({ stack: stack.slice(1) })
    for (const slot of ['a', 'b', 'a'] as const) intents.recallSnapshot({ slot })
    expect(projectSchema.parse(JSON.parse(JSON.stringify(document.project)))).toMatchObject({
      stack,
      snapshots: { a: stack, b: [] },
    })
    document.undo()
    expect(document.project.stack).toEqual(stack.slice(1))
  })

  test('a blind trial has no dim, mono or limiter, gets no louder, and the listener is told', () => {
    const { document, notices, startTest } = rig()
    document.adjust({ monitor: monitorSchema.parse({ volumeDb: -5, dim: true, mono: true, limiter: true }) })
    startTest()
    const { monitor } = document.project
    expect(monitor).toMatchObject({ volumeDb: -25, dim: false })
    expect(notices).toEqual([expect.stringMatching(/Dim.*Mono.*limiter/)])
    const commandFor = (kind) =>
      sectionCommandOf(monitor, new TakeOver({ kind } as never, 0), STANDARD_SETUP, true)
    expect(commandFor('stimulus')).toMatchObject({ sumEars: false, limiter: false, programme: null })
    expect(commandFor('scene')).toMatchObject({ sumEars: true, limiter: true })
  })

  test('another programme clears the loop region, and an opened project keeps its own', () => {
    const { document } = rig()
    const loopRegion = { startSeconds: 1, endSeconds: 2 }
    document.open(
      {
        ...document.project,
        programme: { kind: 'built-in', id: 'walk' },
        monitor: monitorSchema.parse({ loopRegion }),
      },
      null,
    )
    expect(document.project.monitor.loopRegion).toEqual(loopRegion)
    document.adjust({ programme: { kind: 'built-in', id: 'demo' } })
    expect(document.project.monitor.loopRegion).toBeUndefined()
  })
})
