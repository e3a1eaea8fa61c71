import { truncateSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeWav } from '../../src/main/files/wav/writer'
import { tempFolder } from '../support/folders'
import { errorDb, noise } from '../support/signals'
import { joinedHost } from './joined-host'
import { gainFilters, largestStep, peakOf, RATE_HZ, STEADY_STEP, tone, TONE_PEAK } from './tones'

const SETTLED = 2400

/** Each channel of the programme goes straight to one ear. */
function rig(channels = [tone(30_001), tone(30_001)]) {
  const path = join(tempFolder(), 'programme.wav')
  writeWav(path, { sampleRateHz: RATE_HZ, channels })
  const host = joinedHost()
  const heard: number[] = [0]
  const straight = (gain: number) =>
    gainFilters([
      [gain, 0],
      [0, gain],
    ])
  let serial = 0
  const load = () => {
    const source = { kind: 'file', path, channels: 2, sampleRateHz: RATE_HZ, serial: ++serial }
    host.set({
      source,
      personalRenderer: straight(1),
      loop: { enabled: true, region: null },
      loudnessWeights: [1, 1],
    })
    host.move(true)
  }
  const pull = (frames: number, options?) => {
    const ears = host.pull(frames, options)
    for (const sample of ears[0]) heard.push(sample)
    return ears
  }
  load()
  const filters = (gain: number) => host.set({ personalRenderer: straight(gain) })
  return { ...host, path, straight, filters, load, pull, heard: () => Float32Array.from(heard) }
}

const ONCE = { loop: { enabled: false, region: null } }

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
  ['the end', (r) => [r.set(ONCE), r.pull(30_000)], 0],
  ['a change of volume', (r) => r.set({ output: { volumeDb: -20, limiter: false } }), 0.1],
  ['mute', (r) => r.set({ mix: { silenced: [true, false] } }), 0],
  ["another channel's mute", (r) => r.set({ mix: { silenced: [false, true] } }), 1],
  ['a switch to Original', (r) => r.set({ originalRenderer: r.straight(-0.5), heard: 'original' }), 0.5],
  [
    'another kind of renderer',
    (r) => [r.filters(-1), r.pull(SETTLED), r.set({ personalRenderer: { kind: 'binaural' } })],
    1,
  ],
  ['the loss of the set', (r) => r.set({ personalRenderer: null }), 0],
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
  r.set(ONCE)
  r.pull(31_000)
  expect(r.events).toEqual([{ type: 'stopped', epoch: 1, reason: null }])
  expect(r.engine.takeLevels().positionSeconds).toBe(0)
})

test('meters the overload that it keeps from the device, and channels before their mute', () => {
  const r = rig()
  r.filters(8)
  r.set({ mix: { silenced: [false, true] } })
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
  const r = rig([tone(4 * RATE_HZ), tone(4 * RATE_HZ)])
  r.pull(SETTLED)
  truncateSync(r.path, 1000)
  expect(peakOf(r.pull(2 * RATE_HZ)[0].subarray(-SETTLED))).toBeLessThan(1e-6 * TONE_PEAK)
  expect(r.events).toEqual([
    { type: 'stopped', epoch: 1, reason: expect.stringMatching(/programme.wav was cut off/) },
  ])
})

test('plays through a second with no disk, fades out in a longer stall, and goes on from there', () => {
  const r = rig([tone(6 * RATE_HZ), tone(6 * RATE_HZ)])
  r.pull(SETTLED)
  expect(peakOf(r.pull(RATE_HZ, { stalled: true })[0].subarray(-480))).toBeCloseTo(TONE_PEAK, 4)
  expect(r.engine.dropouts).toBe(0)
  expect(peakOf(r.pull(RATE_HZ, { stalled: true })[0].subarray(-480))).toBeLessThan(1e-6)
  const { positionSeconds } = r.engine.takeLevels()
  expect(peakOf(r.pull(SETTLED)[0].subarray(-480))).toBeCloseTo(TONE_PEAK, 4)
  expect(r.engine.takeLevels().positionSeconds).toBe(
    (Math.round(positionSeconds * RATE_HZ) + SETTLED - 512) / RATE_HZ,
  )
  expect(r.engine.dropouts).toBe(1)
  expect(largestStep(r.heard())).toBeLessThan(1.2 * STEADY_STEP)
})

test('says why a source would not open when it is asked to play it', () => {
  const r = rig()
  r.set({ source: { kind: 'file', path: r.path, channels: 6, sampleRateHz: RATE_HZ } })
  r.move(true)
  expect(r.events).toEqual([
    { type: 'stopped', epoch: 1, reason: expect.stringMatching(/has changed on disk/) },
  ])
})
