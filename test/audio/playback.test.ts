import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { designMonitorFilters } from '../../src/shared/render/renderers/loudspeakers/filters'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { directConvolve, errorDb, noise, syntheticSet } from '../support/signals'
import { startSoundServer, type SoundServer } from '../support/sound-server'
import { gainFilters, largestStep, peakOf, RATE_HZ, STEADY_STEP, tone, TONE_PEAK } from './tones'
import { bare, fileOf, MONITOR, rig, until } from './player-rig'

test('without the addon, playback says why it is off', async () => {
  const { player, seen, reason } = rig({}, bare)
  await player.setProgramme({ kind: 'built-in', id: 'demo' })
  expect(await reason()).toMatch(/PortAudio addon is missing/)
  player.play()
  expect(seen.transport).toMatchObject({ canPlay: false, playing: false, programme: { layout: '7.1' } })
  expect(seen.notices).toEqual([await reason()])
})

describe.runIf(needs('sound'))('through PortAudio', () => {
  let server: SoundServer
  beforeAll(async () => void (server = await startSoundServer()))

  test('7.1 arrives as its direct convolution at the chosen volume, and stops at its end', async () => {
    const { player, seen } = rig(server.env)
    const channels = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) =>
      Float32Array.from(noise(30_000, seed), (x) => x / 20)
        .fill(0, 0, 2000)
        .fill(0, 29_000),
    )
    player.setMonitor({ ...MONITOR, volumeDb: -20, loop: false, deviceName: 'pulse' })
    await player.setProgramme(fileOf(channels))
    const filters = designMonitorFilters(viewOf(syntheticSet()), seen.format.directions, RATE_HZ)
    player.setFilters('personal', filters)
    await until(() => seen.transport.canPlay)
    const recording = await server.record()
    player.play()
    await until(() => !seen.transport.playing)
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
    expect(seen.meters).toMatchObject({
      positionSeconds: 0,
      clipped: false,
      peakDbfs: [-Infinity, -Infinity],
    })
  })

  test('dim, mono, the downmix, a loop region and the limiter make no click', async () => {
    const { player, seen } = rig(server.env)
    const directions = () => seen.format.directions
    await player.setProgramme(fileOf([tone(10 * RATE_HZ), new Float32Array(10 * RATE_HZ)]))
    player.setFilters(
      'personal',
      gainFilters(directions(), [
        [1, 0.5],
        [0.2, 1],
      ]),
    )
    await until(() => seen.transport.canPlay)
    const recording = await server.record()
    const set = (change) => () => player.setMonitor({ ...MONITOR, ...change })
    const loopRegion = { startSeconds: 0.1012, endSeconds: 0.2037 }
    const steps: [() => void, number, number][] = [
      [() => player.play(), 1, 0.5],
      [set({ dim: true }), 0.1, 0.05],
      [set({ mono: true }), 0.6, 0.75],
      [() => player.hear('downmix'), 0.5, 0.5],
      [set({ limiter: true }), 1, 0],
      [() => player.hear('personal'), 1, 0.5],
      [set({ loopRegion }), 1, 0.5],
      [set({ limiter: true, volumeDb: 12 }), 10 ** (-1 / 20) / TONE_PEAK, 10 ** (-1 / 20) / TONE_PEAK / 2],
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
    expect(seen.meters.mostLimiterDb).toBeCloseTo(0.96, 1)
  })

  test('an edit, Original, a seek, the loop, a pause and another device make no click', async () => {
    const { player, seen, setGain, playTone } = rig(server.env)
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
      () => player.hear('original'),
      () => player.hear('personal'),
      () => player.seek(0.1025),
      () => player.pause(),
      () => player.play(),
      () => player.setMonitor({ ...MONITOR, deviceName: 'pulse' }),
    ]) {
      act()
      await until(() => seen.transport.canPlay)
      await listen()
    }
    player.stop()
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
    expect(seen.hosts.map((host) => host.killed)).toEqual([true, false])
  })

  test('the clip light stays on until cleared, and a bad file leaves the programme playing', async () => {
    const { player, seen, setGain, playTone } = rig(server.env)
    await playTone()
    setGain('personal', 8)
    await until(() => seen.meters.clipped)
    setGain('personal', 1)
    await until(() => Math.abs(seen.meters.peakDbfs[0] + 12.04) < 0.01)
    expect(seen.meters.clipped).toBe(true)
    player.clearClip()

    const path = join(tempFolder(), 'notes.wav')
    writeFileSync(path, 'These are not samples.')
    await expect(player.setProgramme({ kind: 'file', path })).rejects.toThrow(/notes.wav/)
    const { positionSeconds } = seen.meters
    await until(() => seen.meters.positionSeconds > positionSeconds)
    expect(seen.meters.clipped).toBe(false)
  })

  test('a programme at another rate waits for its own filters, then plays at its pitch', async () => {
    const { player, seen, setGain, playTone } = rig(server.env)
    await playTone()
    const stale = gainFilters(seen.format.directions, [[1, 1]])
    await player.setProgramme(fileOf([tone(400_000)], 96_000))
    player.setFilters('personal', stale)
    await until(() => seen.transport.device.status === 'ready')
    expect(seen.transport.canPlay).toBe(false)
    setGain('personal', 1)
    await until(() => seen.meters.positionSeconds > 0.3)
    const [left] = await (await server.record()).stop()
    const cycles = left.subarray(-2400).filter((x, at, all) => x > 0 && all[at - 1] <= 0).length
    expect(Math.abs(cycles - 400 / 20)).toBeLessThanOrEqual(1)
  })

  test('with its filters cleared it falls silent until others come', async () => {
    const { player, seen, setGain, playTone } = rig(server.env)
    await playTone()
    await until(() => seen.meters.peakDbfs[0] > -13)
    player.clearFilters()
    expect(seen.transport).toMatchObject({ playing: false, canPlay: false })
    player.play()
    await until(() => seen.meters.peakDbfs[0] === -Infinity)
    setGain('personal', 0.5)
    await until(() => Math.abs(seen.meters.peakDbfs[0] + 18.06) < 0.01)
  })

  test('a missing device is named, beside those that are there', async () => {
    const { player, seen, reason } = rig(server.env)
    player.setMonitor({ ...MONITOR, deviceName: 'Studio DAC' })
    await player.setProgramme({ kind: 'built-in', id: 'demo' })
    expect(await reason()).toBe(
      'The audio output "Studio DAC" is not connected: connect it or choose another.',
    )
    expect(seen.transport.deviceNames).toContain('pulse')
  })

  test('after a lost device or a dead host, one notice, and play goes on by itself from the same place', async () => {
    const { player, seen, reason, playTone } = rig(server.env)
    await playTone()
    await until(() => seen.meters.positionSeconds > 0.3)
    await server.stop()
    expect(await reason()).toMatch(/stopped/)
    const { positionSeconds } = seen.meters
    await until(() => seen.hosts[1]?.signalCode)

    await server.restart()
    await until(() => seen.transport.playing)
    expect(seen.meters.positionSeconds).toBeGreaterThanOrEqual(positionSeconds)
    expect(seen.meters.positionSeconds).toBeLessThan(positionSeconds + 0.3)
    // The position is that of the block being made, which is up to 0.3 s ahead of the device.
    await until(() => seen.meters.positionSeconds > positionSeconds + 0.7)
    expect(peakOf((await (await server.record()).stop())[0])).toBeCloseTo(TONE_PEAK, 4)

    seen.hosts.at(-1).kill('SIGKILL')
    expect(await reason()).toMatch(/engine stopped unexpectedly/)
    player.pause()
    await until(() => seen.transport.canPlay)
    expect(seen.transport.playing).toBe(false)
    expect(seen.notices).toHaveLength(2)
  })
})
