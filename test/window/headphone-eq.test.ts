import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeWav } from '../../src/main/files/wav/writer'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send } from '../support/views'

const PATIENT = { timeout: 15_000, interval: 20 }

test.runIf(needs('electron', 'sound'))(
  'the headphone EQ is heard once, wherever it is set',
  async () => {
    const [tone, file] = ['tone.wav', 'Écoute, 650.txt'].map((name) => join(tempFolder(), name))
    const samples = Float32Array.from(
      { length: 48_000 * 30 },
      (_, frame) => 0.2 * Math.sin((Math.PI * frame) / 24),
    )
    writeWav(tone, { sampleRateHz: 48_000, channels: [samples] })
    writeWav(join(file, '../gain.wav'), { sampleRateHz: 48_000, channels: [Float32Array.of(10 ** -0.05)] })
    writeFileSync(
      file,
      'Preamp: -3 dB\nFilter 1: ON PK Fc 1000 Hz Gain -6 dB Q 1\nChannel: R\nPreamp: -1 dB\nConvolution: gain.wav\n',
    )
    const server = await startSoundServer()
    const studio = await launchStudio({ env: server.env, args: [tone], width: 1280, height: 720 })
    const click = (name) => studio.page.getByRole('button', { name, exact: true }).click()
    /** The tone's level in each ear. The median of single cycles ignores a dropout. */
    async function levelsDb() {
      const recording = await server.record()
      await expect.poll(() => recording.frames(), PATIENT).toBeGreaterThan(9600)
      return (await recording.stop()).map((ear) => {
        const powers = Array.from({ length: 200 }, (_, cycle) =>
          ear.subarray(48 * cycle, 48 * cycle + 48).reduce((sum, x) => sum + x * x, 0),
        )
        return 10 * Math.log10(powers.sort((a, b) => a - b)[100])
      })
    }

    await send(studio, 'setQualitySettings', {
      clips: ['flute'],
      directions: [{ azimuthDeg: 0, elevationDeg: 0 }],
    })
    for (const index of [2, 1, 0]) await send(studio, 'removeStage', { index })
    await send(studio, 'setMonitor', { bufferFrames: 2048 })
    await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { layout: 'mono' } })
    await send(studio, 'play')
    await expect.poll(async () => (await levelsDb())[0], PATIENT).toBeGreaterThan(-60)
    const plainDb = await levelsDb()
    const hears = (...changesDb) =>
      expect
        .poll(async () => (await levelsDb()).map((db, ear) => db - plainDb[ear]), PATIENT)
        .toEqual(changesDb.map((db) => expect.closeTo(db, 1)))

    await click('Headphone EQ: off')
    await studio.answerDialog(file)
    await click('Load…')
    await hears(-9, -11)
    await click('Edit Écoute, 650')
    await studio.page.getByLabel('Gain of filter 1').fill('-2')
    await studio.page.keyboard.press('Enter')
    await hears(-5, -11)
    await studio.page.keyboard.press('ControlOrMeta+Z')
    await hears(-9, -11)
    await studio.page.getByRole('switch', { name: 'Use the headphone EQ' }).click()
    await hears(0, 0)
    await studio.page.keyboard.press('Escape')

    await send(studio, 'addStage', { stage: { type: 'headphones' } })
    await click('Headphone EQ')
    await click("Copy the monitor's")
    await hears(-9, -11)
    await click('Headphone EQ: on')
    await studio.page.getByRole('switch', { name: 'Use the headphone EQ' }).click()
    await eventually(studio, 'headphones.chosen.enabled').toBe(true)
    await hears(-9, -11)
    await send(studio, 'hear', { set: 'original' })
    await hears(-9, -11)
    await click('Remove Écoute, 650')
    await send(studio, 'removeStage', { index: 0 })
    await hears(0, 0)
    expect(studio.errors).toEqual([])
  },
  90_000,
)
