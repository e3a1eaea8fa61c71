import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { readSofa } from '../../src/main/files/sofa/reader'
import { ffmpeg } from '../files/fixtures'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { chooseFromMenu, eventually, send, shown } from '../support/views'

const PATIENT = { timeout: 15_000, interval: 20 }

describe.runIf(needs('electron', 'sound', 'ffmpeg'))('a day at the transport', () => {
  let studio, server, loud
  const click = (name) => studio.page.getByRole('button', { name, exact: true }).click()
  const choose = (name, option) => studio.page.getByRole('combobox', { name }).selectOption(option)
  async function recordedPeak() {
    const recording = await server.record()
    await expect.poll(() => recording.frames(), PATIENT).toBeGreaterThan(4800)
    const ears = await recording.stop()
    return Math.max(...ears.map((ear) => ear.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0)))
  }

  beforeAll(async () => {
    loud = join(tempFolder(), 'loud & left.wav')
    ffmpeg(['-f', 'lavfi', '-i', 'aevalsrc=30*sin(2*PI*1000*t)|0:s=44100:d=5', '-c:a', 'pcm_f32le', loud])
    server = await startSoundServer()
    studio = await launchStudio({ env: server.env, args: [loud] })
    await send(studio, 'setQualitySettings', {
      clips: ['flute'],
      directions: [{ azimuthDeg: 0, elevationDeg: 0 }],
    })
  }, 120_000)

  test('the clip light holds until it is cleared, and mute and solo silence the device', async () => {
    await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { layout: 'stereo' } })
    await send(studio, 'setMonitor', { volumeDb: 0 })
    await click('Play')
    await eventually(studio, 'meters.clipped').toBe(true)
    await expect.poll(recordedPeak, PATIENT).toBeGreaterThan(0.5)
    await click('Mute FL')
    await expect.poll(recordedPeak, PATIENT).toBeLessThan(1e-4)
    await click('Clipped: clear the light')
    await eventually(studio, 'meters.clipped').toBe(false)
    await click('Mute FL')
    await expect.poll(recordedPeak, PATIENT).toBeGreaterThan(0.5)
    await click('Solo FR')
    await expect.poll(recordedPeak, PATIENT).toBeLessThan(1e-4)
  })

  test('the sound goes on through a programme at another rate, and another device', async () => {
    await choose('Programme', 'demo')
    await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { layout: '7.1' } })
    await expect.poll(recordedPeak, PATIENT).toBeGreaterThan(1e-3)
    await choose('Output device', 'pulse')
    await eventually(studio, 'monitor.deviceName').toBe('pulse')
    await eventually(studio, 'transport').toMatchObject({ canPlay: true, playing: true })
    await expect.poll(recordedPeak, PATIENT).toBeGreaterThan(1e-3)
    await click('Pause')
  })

  test('a recent file opens from the menu', async () => {
    await studio.app.evaluate(({ Menu }) =>
      Menu.getApplicationMenu()
        .getMenuItemById('Open recent')
        .submenu.items.find(({ label }) => label.includes('loud && left'))
        .click(),
    )
    await eventually(studio, 'transport.programme.name').toContain('loud & left')
  })

  test('a cancelled export leaves nothing, and quitting lets an export finish', async () => {
    const folder = tempFolder()
    await chooseFromMenu(studio, 'Save', join(tempFolder(), 'mine.auricle'))
    await eventually(studio, 'document.unsaved').toBe(false)
    // Many stages make the export slow enough to be caught.
    for (let count = 0; count < 10; count++)
      await send(studio, 'addStage', { stage: { type: 'cues', gainDb: 1 } })
    await send(studio, 'save')
    await studio.page.evaluate(() => {
      const stop = window.auricle.onView(({ name, value }) => {
        if (name !== 'jobs' || value.length === 0) return
        stop()
        void window.auricle.send('cancelJob', { id: value[0].id })
      })
    })
    await studio.answerDialog(join(folder, 'cancelled.sofa'))
    await send(studio, 'exportAgain')
    expect(await shown(studio, 'jobs')).toEqual([])
    expect(await shown(studio, 'notices')).toEqual([])
    expect(studio.errors).toEqual([])

    const kept = join(folder, 'kept.sofa')
    await chooseFromMenu(studio, 'Export again…', kept)
    const closed = studio.app.waitForEvent('close')
    await studio.app.evaluate(({ app }) => void setTimeout(() => app.quit()))
    await closed
    expect(readdirSync(folder)).toEqual(['kept.sofa'])
    expect((await readSofa(kept)).set.positions).toHaveLength(710)
  })
})
