import { truncateSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Engine } from '../../src/main/audio/host/engine'
import type { HostEvent } from '../../src/main/audio/protocol'
import { writeWav } from '../../src/main/files/wav/writer'
import { directionsOf, parseLayout } from '../../src/shared/render/layouts'
import { tempFolder } from '../support/folders'
import { errorDb, noise } from '../support/signals'
import { gainFilters, largestStep, peakOf, RATE_HZ, STEADY_STEP, tone, TONE_PEAK } from './tones'

const STEREO = directionsOf(parseLayout('stereo'))
const OPEN = { solo: false, mute: false }
const SETTLED = 2400

/** The engine with no device. Each channel of the programme goes straight to one ear. */
function rig(channels = [tone(30_001), tone(30_001)]) {
  const path = join(tempFolder(), 'programme.wav')
  writeWav(path, { sampleRateHz: RATE_HZ, channels })
  const events: HostEvent[] = []
  const engine = new Engine(RATE_HZ, (event) => events.push(event))
  const heard: number[] = [0]
  const controls = (change = {}) =>
    engine.handle({ type: 'controls', volumeDb: 0, loop: true, switches: [OPEN, OPEN], ...change })
  const filters = (gain: number) =>
    engine.handle({
      type: 'filters',
      filters: gainFilters(STEREO, [
        [gain, 0],
        [0, gain],
      ]),
    })
  const move = (playing: boolean, seekSeconds?: number) =>
    engine.handle({ type: 'transport', epoch: 1, playing, seekSeconds })
  const load = () => {
    engine.handle({ type: 'programme', programme: { kind: 'file', path }, channels: 2 })
    controls()
    filters(1)
    move(true)
  }
  const pull = (frames: number) => {
    const block = new Float32Array(2 * frames)
    engine.monitor.process(block)
    const ears = [0, 1].map((ear) => block.filter((_, at) => at % 2 === ear))
    for (const sample of ears[0]) heard.push(sample)
    return ears
  }
  load()
  return { path, engine, events, controls, filters, move, load, pull, heard: () => Float32Array.from(heard) }
}

type Rig = ReturnType<typeof rig>

test.each<[string, (r: Rig) => unknown, number]>([
  ['swapping +1 for −1', (r) => r.filters(-1), 1],
  [
    'a burst of filter changes',
    (r) => [-1, 1, -1, 1, -0.5].map((gain) => [r.filters(gain), r.pull(130)]),
    0.5,
  ],
  ['a seek', (r) => r.move(true, 0.3025), 1],
  ['a burst of seeks', (r) => [0.1, 0.2025, 0.3, 0.0025].map((at) => [r.move(true, at), r.pull(500)]), 1],
  ['a pause', (r) => r.move(false), 0],
  ['a pause taken back at once', (r) => [r.move(false), r.pull(300), r.move(true)], 1],
  ['a stop', (r) => r.move(false, 0), 0],
  ['the loop', (r) => r.pull(30_000), 1],
  ['a seek past the end', (r) => r.move(true, 99), 1],
  ['the end', (r) => [r.controls({ loop: false }), r.pull(30_000)], 0],
  ['a change of volume', (r) => r.controls({ volumeDb: -20 }), 0.1],
  ['mute', (r) => r.controls({ switches: [{ solo: true, mute: true }, OPEN] }), 0],
  ["another channel's solo", (r) => r.controls({ switches: [OPEN, { solo: true, mute: false }] }), 0],
  ['solo', (r) => r.controls({ switches: [{ solo: true, mute: false }, OPEN] }), 1],
  ['another programme', (r) => r.load(), 1],
])('%s makes no click and ends at the right level', (_, act, gain) => {
  const r = rig()
  r.pull(SETTLED + 120)
  act(r)
  r.pull(SETTLED)
  expect(peakOf(r.pull(480)[0])).toBeCloseTo(gain * TONE_PEAK, 4)
  expect(largestStep(r.heard())).toBeLessThan(1.2 * STEADY_STEP)
})

test('plays the very samples from where it was sent, and again after the loop', () => {
  const channels = [1, 2].map((seed) => Float32Array.from(noise(20_000, seed), (x) => x / 2))
  const r = rig(channels)
  r.move(true, 0.25)
  r.pull(SETTLED)
  r.pull(1000).forEach((ear, at) =>
    expect(errorDb(ear, channels[at].subarray(14_400, 15_400))).toBeLessThan(-130),
  )
  r.pull(4600 + 240)
  r.pull(1000).forEach((ear, at) => expect(errorDb(ear, channels[at].subarray(240, 1240))).toBeLessThan(-130))
  expect(r.engine.takeLevels().positionSeconds).toBe(1240 / RATE_HZ)
  expect(r.events).toEqual([])
})

test('stops and rewinds at the end when not looping', () => {
  const r = rig()
  r.controls({ loop: false })
  r.pull(31_000)
  expect(r.events).toEqual([{ type: 'stopped', epoch: 1, reason: null }])
  expect(r.engine.takeLevels().positionSeconds).toBe(0)
})

test('meters the overload that it keeps from the device, and channels before their mute', () => {
  const r = rig()
  r.filters(8)
  r.controls({ switches: [OPEN, { solo: false, mute: true }] })
  r.pull(SETTLED)
  r.engine.takeLevels()
  expect(peakOf(r.pull(480)[0])).toBe(1)
  expect(r.engine.takeLevels()).toMatchObject({
    // The convolver works in float32, where the shared suite's bound is −120 dB.
    peaks: [expect.closeTo(2, 6), expect.closeTo(0, 6)],
    channelPeaks: [0.25, 0.25],
  })
})

test('lets no NaN out, and recovers from filters that had one', () => {
  const r = rig()
  r.filters(NaN)
  r.pull(SETTLED)
  r.filters(1)
  r.pull(SETTLED)
  expect(peakOf(r.pull(480)[0])).toBeCloseTo(TONE_PEAK, 4)
  expect(r.heard().every(Number.isFinite)).toBe(true)
})

test('stops with a reason when the file is cut off under it', () => {
  const r = rig()
  r.pull(SETTLED)
  truncateSync(r.path, 1000)
  expect(peakOf(r.pull(SETTLED)[0].subarray(512))).toBeLessThan(1e-6 * TONE_PEAK)
  expect(r.events).toEqual([
    { type: 'stopped', epoch: 1, reason: expect.stringMatching(/programme.wav was cut off/) },
  ])
})
