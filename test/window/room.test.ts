import { join } from 'node:path'
import { expect, it } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { peakOf, RATE_HZ, tone } from '../audio/tones'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send, shown } from '../support/views'

const PATIENT = { timeout: 20_000, interval: 20 }

it.runIf(needs('electron', 'sound'))(
  'switches the room with no click or dropout, grades through it, and exports it',
  async () => {
    const [programme, exported] = ['tone.wav', 'room.sofa'].map((name) => join(tempFolder(), name))
    writeWav(programme, { sampleRateHz: RATE_HZ, channels: [tone(90 * RATE_HZ)] })
    const server = await startSoundServer()
    const studio = await launchStudio({ env: server.env, args: [programme], width: 1280, height: 720 })
    const { page } = studio
    const flip = (name) => page.getByRole('switch', { name }).click()
    const directions = [{ azimuthDeg: 0, elevationDeg: 0 }]
    await send(studio, 'setQualitySettings', { clips: ['flute'], directions })
    // The longest buffer: on a shared machine, a stall of its own must not pass for a click.
    await send(studio, 'setMonitor', { bufferFrames: 2048 })
    await page.getByText('Monitor', { exact: true }).click()
    await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { layout: 'mono' } })
    await send(studio, 'play')
    const level = async () => (await shown(studio, 'meters.peakDbfs'))[0]
    await expect.poll(level, PATIENT).toBeGreaterThan(-60)
    const recording = await server.record()
    async function listen() {
      const from = recording.frames()
      await expect.poll(() => recording.frames(), PATIENT).toBeGreaterThan(from + RATE_HZ / 2)
      return level()
    }
    async function hearChange(act) {
      const before = await listen()
      await act()
      await expect.poll(async () => Math.abs((await level()) - before), PATIENT).toBeGreaterThan(0.3)
    }
    const dryDb = await listen()
    await hearChange(() => flip('Room on'))
    await hearChange(() => page.getByRole('combobox', { name: 'Room preset' }).selectOption('living'))
    await listen()
    await flip('Room on')
    await listen()
    await expect.poll(level, PATIENT).toBeCloseTo(dryDb, 2)

    // This filter cancels the steady tone. A step or a gap of 0.2% of its peak would come through.
    const twiceCosine = 2 * Math.cos((2 * Math.PI * 200) / RATE_HZ)
    for (const recorded of await recording.stop()) {
      const ear = recorded.subarray(RATE_HZ / 4)
      const rest = ear.subarray(2).map((sample, at) => sample - twiceCosine * ear[at + 1] + ear[at])
      expect(peakOf(rest) / peakOf(ear)).toBeLessThan(0.002)
    }

    await send(studio, 'undo')
    await eventually(studio, 'document.project.room').toMatchObject({ enabled: true, decaySeconds: 0.45 })
    await flip('Grade quality through the room')
    await eventually(studio, 'quality.readout.notices').toContainEqual(
      expect.stringContaining('through the room'),
    )
    await studio.answerDialog(exported)
    await page.getByRole('region', { name: 'Room' }).getByRole('button', { name: 'Export…' }).click()
    await page.getByRole('button', { name: 'Choose file…' }).click()
    await page.getByText('Exported room.sofa.').waitFor()
    const { set } = await readSofa(exported)
    expect(set.positions).toMatchObject(directions)
    expect(set.taps / set.sampleRateHz).toBeCloseTo(0.45, 1)

    await studio.answerDialog(exported)
    await page.getByRole('combobox', { name: 'Room preset' }).selectOption('open')
    await eventually(studio, 'document.project.room.measured.path').toBe(exported)
    await eventually(studio, 'quality.readout.notices').toContainEqual(expect.stringContaining('room.sofa'))
    expect(studio.errors).toEqual([])
  },
  120_000,
)
