import { beforeAll, describe, expect, test } from 'vitest'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { directionsOf } from '../../src/shared/render/layouts'
import { downmixOf, monoGainsOf } from '../../src/shared/render/mix/channel-roles'
import { designFilters } from '../../src/shared/render/renderers/loudspeakers/filters'
import { needs } from '../support/needs'
import { directConvolve, errorDb, noise, syntheticSet } from '../support/signals'
import { type SoundServer, startSoundServer } from '../support/sound-server'
import { fileOf, INSTALLATIONS, rig, until } from './player-rig'
import { gainFilters, largestStep, peakOf, RATE_HZ, STEADY_STEP, tone, TONE_PEAK } from './tones'

test('without PortAudio, playback says why it is off', async () => {
  const { player, playback, reason } = rig({}, INSTALLATIONS.bare)
  player.load({ kind: 'built-in', id: 'demo' })
  expect(await reason()).toMatch(/PortAudio will not load \(Cannot find module 'koffi'/)
  playback.play()
  expect(player.status.playing).toBe(false)
  expect(player.notices).toEqual([await reason()])
})

describe.runIf(needs('sound'))('through PortAudio', () => {
  let server: SoundServer
  beforeAll(async () => void (server = await startSoundServer()))

  test('7.1 arrives as its direct convolution at the chosen volume, and stops at its end', async () => {
    const { player, playback } = rig(server.env)
    const channels = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) =>
      Float32Array.from(noise(30_000, seed), (x) => x / 20)
        .fill(0, 0, 2000)
        .fill(0, 29_000),
    )
    player.setMonitor({ volumeDb: -20, deviceName: 'pulse' }, { loop: { enabled: false, region: null } })
    const directions = directionsOf(player.load(fileOf(channels)))
    const filters = designFilters(viewOf(syntheticSet()), { directions, sampleRateHz: RATE_HZ })
    player.set({ personalRenderer: filters })
    await until(player.isReady)
    const recording = await server.record()
    playback.play()
    await until(() => !player.status.playing)
    const ended = recording.frames()
    await until(() => recording.frames() > ended + RATE_HZ / 2)
    const recorded = await recording.stop()

    const expected = (['left', 'right'] as const).map((ear) => {
      const sum = new Float32Array(31_000)
      channels.forEach((samples, channel) =>
        directConvolve(samples, filters.pairs[channel]?.[ear] ?? [filters.lfeGain]).forEach(
          (x, at) => (sum[at] += x / 10),
        ),
      )
      return sum
    })
    const onsetOf = (samples: Float32Array) => samples.findIndex((x) => Math.abs(x) > 1e-6)
    for (const ear of [0, 1])
      expect(
        errorDb(recorded[ear].subarray(onsetOf(recorded[0])), expected[ear].subarray(onsetOf(expected[0]))),
      ).toBeLessThan(-120)
    expect(player.meters()).toMatchObject({
      positionSeconds: 0,
      clipped: false,
      peakDbfs: [-Infinity, -Infinity],
    })
  })

  test('dim, mono, the downmix, a loop region and the limiter make no click', async () => {
    const { player, playback } = rig(server.env)
    const { channels } = player.load(fileOf([tone(10 * RATE_HZ), new Float32Array(10 * RATE_HZ)]))
    player.set({
      personalRenderer: gainFilters([
        [1, 0.5],
        [0.2, 1],
      ]),
    })
    await until(player.isReady)
    const recording = await server.record()
    const set = (change, changes) => () => player.setMonitor(change, changes)
    const [mono, downmix] = [monoGainsOf(channels), downmixOf(channels)]
    const region = { startSeconds: 0.1012, endSeconds: 0.2037 }
    const steps: [() => void, number, number][] = [
      [() => playback.play(), 1, 0.5],
      [set({ dim: true }), 0.1, 0.05],
      [set({}, { mix: { mono } }), 0.6, 0.75],
      [set({}, { mix: { mono, downmix } }), 0.5, 0.5],
      [set({ limiter: true }, { mix: { downmix } }), 1, 0],
      [set({ limiter: true }, { mix: {} }), 1, 0.5],
      [set({}, { loop: { enabled: true, region } }), 1, 0.5],
      [
        set({ limiter: true, volumeDb: 12 }, { loop: { enabled: true, region: null } }),
        10 ** (-1 / 20) / TONE_PEAK,
        10 ** (-1 / 20) / TONE_PEAK / 2,
      ],
    ]
    const ends: number[] = []
    for (const [act] of steps) {
      act()
      const from = recording.frames()
      await until(() => recording.frames() > from + 0.6 * RATE_HZ)
      ends.push(recording.frames())
    }
    const ears = await recording.stop()

    steps.forEach(([, ...gains], step) =>
      ears.forEach((ear, side) =>
        expect(peakOf(ear.subarray(ends[step] - 2400, ends[step])) / TONE_PEAK).toBeCloseTo(gains[side], 2),
      ),
    )
    for (const ear of ears) {
      expect(largestStep(ear.subarray(0, ends[6]))).toBeLessThan(1.2 * STEADY_STEP)
      expect(largestStep(ear.subarray(ends[6]))).toBeLessThan(1.2 * steps[7][1] * STEADY_STEP)
    }
    expect(player.meters().mostLimiterDb).toBeCloseTo(0.96, 1)
  })

  test('an edit, Original, a seek, the loop, a pause and another device make no click', async () => {
    const { player, playback, hosts, setGain, playTone } = rig(server.env)
    const recording = await server.record()
    const listen = async () => {
      const from = recording.frames()
      await until(() => recording.frames() > from + RATE_HZ / 4)
    }
    await playTone(20_001)
    setGain('original', 0.5)
    await listen()
    for (const act of [
      () => setGain('personal', -1),
      () => player.set({ heard: 'original' }),
      () => player.set({ heard: 'personal' }),
      () => playback.seek(0.1025),
      () => playback.pause(),
      () => playback.play(),
      () => player.setMonitor({ deviceName: 'pulse' }),
    ]) {
      act()
      await until(player.isReady)
      await listen()
    }
    playback.pause(0)
    await listen()
    const [left, right] = await recording.stop()

    const gains: number[] = []
    for (let at = 0, held = 0, last = NaN; at < left.length; at++) {
      if (Math.abs(right[at]) < TONE_PEAK / 2) continue
      const gain = Math.round((1000 * left[at]) / right[at]) / 1000
      held = gain === last ? held + 1 : 0
      last = gain
      if (held === 500 && gain !== gains.at(-1)) gains.push(gain)
    }
    expect(gains).toEqual([1, -1, 0.5, -1])
    expect(peakOf(right)).toBeCloseTo(TONE_PEAK, 4)
    expect(Math.max(largestStep(left), largestStep(right))).toBeLessThan(1.2 * STEADY_STEP)
    expect(hosts.map((host) => host.killed)).toEqual([true, false])
  })

  test('the clip light stays on until cleared', async () => {
    const { player, playback, setGain, playTone } = rig(server.env)
    await playTone()
    setGain('personal', 8)
    await until(() => player.meters().clipped)
    setGain('personal', 1)
    await until(() => Math.abs(player.meters().peakDbfs[0] + 12.04) < 0.01)
    expect(player.meters().clipped).toBe(true)
    playback.meters.show({ clipped: false })
    const { positionSeconds } = player.meters()
    await until(() => player.meters().positionSeconds > positionSeconds)
    expect(player.meters().clipped).toBe(false)
  })

  test('a programme at another rate waits for its own filters, then plays at its pitch', async () => {
    const { player, setGain, playTone } = rig(server.env)
    await playTone()
    player.load(fileOf([tone(400_000)], 96_000))
    await until(player.isReady)
    expect(player.meters().positionSeconds).toBe(0)
    setGain('personal', 1, 96_000)
    await until(() => player.meters().positionSeconds > 0.3)
    const [left] = await (await server.record()).stop()
    const cycles = left.subarray(-2400).filter((x, at, all) => x > 0 && all[at - 1] <= 0).length
    expect(Math.abs(cycles - 400 / 20)).toBeLessThanOrEqual(1)
  })

  test('with its filters cleared it falls silent until others come', async () => {
    const { player, setGain, playTone } = rig(server.env)
    await playTone()
    await until(() => player.meters().peakDbfs[0] > -13)
    player.set({ personalRenderer: null })
    await until(() => player.meters().peakDbfs[0] === -Infinity)
    setGain('personal', 0.5)
    await until(() => Math.abs(player.meters().peakDbfs[0] + 18.06) < 0.01)
  })

  test('a missing device is named, beside those that are there', async () => {
    const { player, reason } = rig(server.env)
    player.setMonitor({ deviceName: 'Studio DAC' })
    player.load({ kind: 'built-in', id: 'demo' })
    expect(await reason()).toBe(
      'The audio output "Studio DAC" is not connected: connect it or choose another.',
    )
    expect(player.status.devices.output.map(({ name }) => name)).toContain('pulse')
  })

  test('after a lost device or a dead host, one notice, and play goes on by itself from the same place', async () => {
    const { player, playback, hosts, reason, playTone } = rig(server.env)
    await playTone()
    await until(() => player.meters().positionSeconds > 0.3)
    await server.stop()
    expect(await reason()).toMatch(/stopped/)
    const { positionSeconds } = player.meters()
    await until(() => hosts[1]?.signalCode)

    await server.restart()
    await until(() => player.status.playing)
    expect(player.meters().positionSeconds).toBeGreaterThanOrEqual(positionSeconds)
    expect(player.meters().positionSeconds).toBeLessThan(positionSeconds + 0.3)
    // The position is that of the block being made, which is up to 0.3 s ahead of the device.
    await until(() => player.meters().positionSeconds > positionSeconds + 0.7)
    expect(peakOf((await (await server.record()).stop())[0])).toBeCloseTo(TONE_PEAK, 4)

    hosts.at(-1).kill('SIGKILL')
    expect(await reason()).toMatch(/engine stopped unexpectedly/)
    playback.pause()
    await until(player.isReady)
    expect(player.status.playing).toBe(false)
    expect(player.notices).toHaveLength(2)
  })
})
