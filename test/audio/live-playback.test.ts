import { describe, expect, test } from 'vitest'
import { routesFor } from '../../src/shared/render/sources/live/routes'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { rig, until } from './player-rig'
import { gainFilters, peakOf, RATE_HZ } from './tones'

describe.runIf(needs('sound'))('live input', () => {
  const LIVE = { kind: 'live', layout: '7.1', sampleRateHz: RATE_HZ } as const
  const LABELS = ['FL', 'FR', 'FC', 'LFE', 'BL', 'BR', 'SL', 'SR']
  const TONES_HZ = [300, 700, 1100, 60, 1500, 1900, 2300, 2700]
  /** LFE has no filter, and reaches both ears as it is. */
  const GAINS = LABELS.map((label, channel) =>
    label === 'LFE' ? [1, 1] : [0.9 - channel / 10, 0.15 + channel / 10],
  )
  const sine = (hz: number) =>
    Float32Array.from(
      { length: 12 * RATE_HZ },
      (_, frame) => 0.05 * Math.sin((2 * Math.PI * hz * frame) / RATE_HZ),
    )

  /** A window of 50 ms is wide enough in frequency to take in the steering's change of pitch. */
  function gainAt(ear: Float32Array, hz: number) {
    let [real, imaginary] = [0, 0]
    ear.subarray(-2400).forEach((x, frame) => {
      const windowed = x * (1 - Math.cos((2 * Math.PI * frame) / 2400))
      real += windowed * Math.cos((2 * Math.PI * hz * frame) / RATE_HZ)
      imaginary += windowed * Math.sin((2 * Math.PI * hz * frame) / RATE_HZ)
    })
    return Math.hypot(real, imaginary) / 1200 / 0.05
  }

  test('each of 8 inputs reaches its loudspeaker on the chosen pair, and again after the server restarts', async () => {
    const server = await startSoundServer({ input: 'workstation', outputs: 4 })
    const { player, playback, reason } = rig(server.env)
    const input = { deviceName: 'pulse', channels: 8, routes: routesFor(LABELS, 'alsa') }
    player.setMonitor({ outputPair: 2, input })
    player.load(LIVE)
    const filters = gainFilters(GAINS)
    player.set({ personalRenderer: { ...filters, pairs: filters.pairs.with(3, null) } })
    await until(player.isReady)
    playback.play()
    const tones = TONES_HZ.map(sine)
    const expectGains = async (gains: number[][]) => {
      await until(() => player.meters().live?.inputPeakDbfs.every((db) => Math.abs(db + 26.02) < 0.1))
      const recording = await server.record()
      await until(() => recording.frames() > 1.2 * RATE_HZ)
      const [first, second, ...ears] = await recording.stop()
      expect([peakOf(first), peakOf(second)]).toEqual([0, 0])
      expect(TONES_HZ.map((hz) => ears.map((ear) => gainAt(ear, hz)))).toEqual(
        gains.map((pair) => pair.map((gain) => expect.closeTo(gain, 1.5))),
      )
    }
    server.feed(tones)
    await expectGains(GAINS)

    // FL takes the second input too, and FR nothing.
    player.setMonitor({
      outputPair: 2,
      input: { ...input, routes: input.routes.with(0, [0, 1]).with(1, []) },
    })
    await server.stop()
    expect(await reason()).toMatch(/stopped/)
    await server.restart()
    await until(() => player.status.playing)
    server.feed(tones)
    await expectGains(GAINS.with(1, GAINS[0]))
    expect(player.notices).toHaveLength(1)

    player.setMonitor({ input: { ...input, deviceName: 'Loopback' } })
    expect(await reason()).toBe('The audio input "Loopback" is not connected: connect it or choose another.')
  }, 30_000)
})
