import { join } from 'node:path'
import { expect, it } from 'vitest'
import { writeWav } from '../../src/main/files/wav/writer'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { noise } from '../support/signals'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send, shown } from '../support/views'
import { waitUntil } from '../support/wait'
import { boundSocket, bundle, freePort, osc } from '../features/packets'

const energy = (samples) => samples.reduce((sum, sample) => sum + sample ** 2, 0)

it.runIf(needs('electron', 'sound'))(
  'moves a source ahead to the right ear when OSC turns the head left',
  async () => {
    const path = join(tempFolder(), 'noise.wav')
    writeWav(path, { sampleRateHz: 48_000, channels: [noise(96_000, 5).map((sample) => 0.1 * sample)] })
    const server = await startSoundServer()
    const studio = await launchStudio({ env: server.env, width: 1280, height: 720 })
    const { page } = studio
    page.setDefaultTimeout(30_000)
    const { settings, listening } = await shown(studio, 'tracking')
    expect([settings.source, listening]).toEqual(['off', false])
    await studio.answerDialog(path)
    await send(studio, 'open', { kind: 'programme' })
    await eventually(studio, 'transport.programme.name').toBe('noise.wav')
    await eventually(studio, 'transport.canPlay').toBe(true)

    const oscPort = await freePort()
    await send(studio, 'setTracking', { ...settings, oscPort })
    await page.getByText('Monitor', { exact: true }).click()
    const panel = page.getByRole('region', { name: 'Head tracking' })
    const choose = (name) => panel.getByRole('radio', { name, exact: true }).click()
    const photograph = (name) =>
      process.env.AURICLE_SHOTS && page.screenshot({ path: join(process.env.AURICLE_SHOTS, name) })
    await choose('OSC')
    await eventually(studio, 'tracking.listening').toBe(true)
    await eventually(studio, 'tracking.preparing').toBe(false)
    await send(studio, 'play')
    await eventually(studio, 'meters.positionSeconds').toBeGreaterThan(0.1)

    const sender = await boundSocket()
    const recording = await server.record()
    const starts = []
    async function listen(yawDeg, packet?) {
      if (packet) sender.send(packet, oscPort, '127.0.0.1')
      await eventually(studio, 'tracking.pose.yawDeg').toBeCloseTo(yawDeg)
      const start = recording.frames() + 9600
      starts.push(start)
      await waitUntil(() => recording.frames() > start + 12_000)
    }
    await listen(0)
    await listen(60, osc('/ypr', [60, 0, 0]))
    await panel.getByText('Assuming “SPARTA”').waitFor()
    await listen(60, osc('/ypr', [NaN, 0, 0]))
    await listen(-60, bundle(osc('/SceneRotator/quaternions', [Math.sqrt(0.75), 0, 0, 0.5])))
    await photograph('osc.png')
    await send(studio, 'hear', { set: 'original' })
    await panel.getByLabel('Invert yaw').click()
    await listen(60)
    await panel.getByRole('button', { name: 'Check' }).click()
    await panel.getByText('Turn left, and back').waitFor()
    await panel.getByRole('button', { name: 'Cancel' }).click()
    await panel.getByLabel('Sender preset').selectOption('Virtuoso')
    await eventually(studio, 'tracking.sender').toMatchObject({
      preset: 'virtuoso',
      inversions: { invertYaw: false },
    })
    await panel.getByRole('button', { name: 'Recentre' }).click()
    await listen(0)
    await choose('Sliders')
    await panel.getByRole('textbox', { name: 'Yaw left' }).fill('-60')
    await page.keyboard.press('Enter')
    await listen(-60)
    await photograph('sliders.png')
    await choose('Off')
    await listen(0)
    sender.close()

    const ears = await recording.stop()
    const sides = starts.map((start) => {
      const [left, right] = ears.map((samples) => energy(samples.subarray(start, start + 12_000)))
      const ildDb = 10 * Math.log10(left / right)
      return Math.abs(ildDb) < 0.5 ? 'ahead' : ildDb > 8 ? 'left' : ildDb < -8 ? 'right' : ildDb
    })
    expect(sides).toEqual(['ahead', 'right', 'right', 'left', 'right', 'ahead', 'left', 'ahead'])
    expect(await shown(studio, 'tracking.listening')).toBe(false)
    expect(studio.errors).toEqual([])
  },
  90_000,
)
