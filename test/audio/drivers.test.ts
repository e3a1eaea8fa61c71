// The same checks for the addon and for koffi, against recordings.
import { readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { findGlitches } from '../../bench/support/glitches'
import { startJack } from '../support/jack-server'
import { needs } from '../support/needs'
import { errorDb, noise } from '../support/signals'
import { startSoundServer } from '../support/sound-server'
import { fileOf, INSTALLATIONS, rig, until } from './player-rig'
import { gainFilters, RATE_HZ, residueDb, sine } from './tones'

const BUFFER_FRAMES = 1024
const LIVE = { kind: 'live', layout: 'mono', sampleRateHz: RATE_HZ }

async function play({ player, playback }, programme, monitor, rateHz = RATE_HZ) {
  player.setMonitor({ bufferFrames: BUFFER_FRAMES, ...monitor })
  player.load(programme)
  player.set({ personalRenderer: gainFilters([[1, 1]], rateHz) })
  await until(player.isReady)
  playback.play()
  await until(() => player.meters().positionSeconds > 0.2)
}

async function stall({ hosts }, ms) {
  hosts.at(-1).kill('SIGSTOP')
  await sleep(ms)
  hosts.at(-1).kill('SIGCONT')
}

const onsetOf = (samples, from = 0) => samples.findIndex((x, at) => at >= from && Math.abs(x) > 0.01)

describe.each(['addon', 'koffi'])('through %s', (driver) => {
  const start = (env) => rig(env, INSTALLATIONS[driver])
  const also = driver === 'addon' ? ['addon'] : []

  describe.runIf(needs('sound', ...also))('on PulseAudio', () => {
    test('one device is one duplex stream, exact to the sample and as late as is shown, after a dropout too', async () => {
      const server = await startSoundServer({ outputs: 4, input: 'headphones' })
      const rigged = start(server.env)
      const { player, hosts } = rigged
      const recording = await server.record()
      await play(rigged, LIVE, { outputPair: 2, input: { deviceName: null, channels: 4, routes: null } })
      expect(player.status.stream).toMatchObject({ driver, isDuplex: true })
      expect(readFileSync(`/proc/${hosts[0].pid}/maps`, 'utf8').includes('naudiodon.node')).toBe(
        driver === 'addon',
      )
      await stall(rigged, 300)
      await until(() => player.meters().lateBlocks > 0)
      const { positionSeconds } = player.meters()
      await until(() => player.meters().positionSeconds > positionSeconds + 0.2)

      const burst = Float32Array.from(noise(4800, 1), (x) => x / 8).fill(0.25, 0, 1)
      const from = recording.frames()
      server.feed([burst, ...[1, 2, 3].map(() => new Float32Array(4800))])
      await until(() => player.meters().peakDbfs[0] > -30)
      await sleep(300)
      const [sent, , heard] = await recording.stop()
      const [sentAt, heardAt] = [onsetOf(sent, from), onsetOf(heard, from)]
      expect(errorDb(heard.subarray(heardAt, heardAt + burst.length), burst)).toBeLessThan(-120)
      const shownFrames = (player.meters().live.latencyMs * RATE_HZ) / 1000
      expect(Math.abs(heardAt - sentAt - shownFrames)).toBeLessThan(BUFFER_FRAMES + 16)
    })

    test('the dropouts that it counts are those in the recording', async () => {
      const server = await startSoundServer()
      const rigged = start(server.env)
      await play(rigged, fileOf([sine(997, RATE_HZ, 20)]))
      const recording = await server.record()
      const before = rigged.player.meters().lateBlocks
      // The buffers cover the first stall.
      for (const ms of [10, 150, 150]) await stall(rigged, ms).then(() => sleep(400))
      const [left] = await recording.stop()
      const glitches = findGlitches(left, RATE_HZ).seconds.length
      expect(glitches).toBeGreaterThanOrEqual(2)
      expect(rigged.player.meters().lateBlocks - before).toBe(glitches)
    })
  })

  test.runIf(needs('jack', ...also))(
    'on JACK at 44.1 kHz, a 48 kHz programme is converted 100 dB clean, and its dropout is counted',
    async () => {
      const jack = await startJack(44_100, 2048)
      const rigged = start(jack.env)
      await play(rigged, fileOf([sine(9973, RATE_HZ, 20)]), { deviceName: 'system', bufferFrames: 2048 })
      expect(rigged.player.status.stream).toMatchObject({
        driver,
        programmeRateHz: RATE_HZ,
        sampleRateHz: 44_100,
      })
      const [left] = await jack.record(1)
      expect(residueDb(left, 9973, 44_100)).toBeLessThan(-100)

      const before = rigged.player.meters().lateBlocks
      const recorded = jack.record(1)
      await sleep(500)
      await stall(rigged, 200)
      // While its client is stalled JACK repeats a period, and each seam is a click.
      const clicks = findGlitches((await recorded)[0], 44_100).seconds
      expect(clicks.at(-1) - clicks[0]).toBeLessThan(0.35)
      await until(() => rigged.player.meters().lateBlocks > before)
      expect(rigged.player.meters().lateBlocks - before).toBe(1)
    },
  )
})
