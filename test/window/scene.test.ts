import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeWav } from '../../src/main/files/wav/writer'
import { largestStep, peakOf, RATE_HZ } from '../audio/tones'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send, shown } from '../support/views'

const PATIENT = { timeout: 15_000, interval: 20 }
const TONE_RADIANS = (2 * Math.PI * 600) / RATE_HZ
const leftOverRightDb = ([left, right]) => 20 * Math.log10(peakOf(left) / peakOf(right))

test.runIf(needs('electron', 'sound'))(
  'a source that is dragged round the head changes sides without a click',
  async () => {
    const folder = tempFolder()
    const [tone, broken, saved] = ['<b>tone.wav', 'broken.json', 'mine.json'].map((name) =>
      join(folder, name),
    )
    const samples = Float32Array.from({ length: 40 * RATE_HZ }, (_, at) => 0.2 * Math.sin(TONE_RADIANS * at))
    writeWav(tone, { sampleRateHz: RATE_HZ, channels: [samples] })
    writeFileSync(broken, '{"sources": [{"file": "gone.wav", "azimuthDeg": 0, "elevationDeg": 0}]}')
    const server = await startSoundServer()
    const studio = await launchStudio({ env: server.env, width: 1280, height: 720 })
    const { page } = studio
    const click = (name) => page.getByRole('button', { name, exact: true }).click()
    async function record(action = async () => {}) {
      const recording = await server.record()
      const wait = (from) => expect.poll(() => recording.frames(), PATIENT).toBeGreaterThan(from + 33_600)
      await wait(0)
      await action()
      await wait(recording.frames())
      return recording.stop()
    }

    await send(studio, 'setMonitor', { bufferFrames: 2048 })
    await send(studio, 'setQualitySettings', {
      clips: ['flute'],
      directions: [{ azimuthDeg: 0, elevationDeg: 0 }],
    })
    for (const index of [2, 1, 0]) await send(studio, 'removeStage', { index })
    const fractions = await page.evaluateHandle(() => {
      const seen = []
      window.auricle.onView(({ name, value }) => name === 'scenePlots' && seen.push(value.preparedFraction))
      return seen
    })
    await page.getByRole('tab', { name: 'Lab' }).click()
    await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { id: 'activity' } })
    await eventually(studio, 'scenePlots').toMatchObject({ busy: false, reason: null })
    expect(await fractions.jsonValue()).toContain(0)
    expect(await page.getByText('Preparing the filters').count()).toBe(0)

    await studio.answerDialog(broken)
    await click('Open scene…')
    await eventually(studio, 'notices.0.text').toContain('gone.wav')
    await send(studio, 'dismissNotice', { id: await shown(studio, 'notices.0.id') })
    await studio.answerDialog(tone)
    await click('Add sounds…')
    await eventually(studio, 'scene.sources.length').toBe(5)
    for (let count = 0; count < 4; count++) await send(studio, 'removeSceneSource', { index: 0 })
    await page.getByRole('textbox', { name: 'Azimuth' }).fill('90')
    await page.keyboard.press('Enter')
    await eventually(studio, 'transport.canPlay').toBe(true)
    await click('Play')
    await eventually(studio, 'meters.positionSeconds').toBeGreaterThan(0.7)

    const top = page.getByRole('group', { name: 'Top view' })
    const box = await top.boundingBox()
    await top.getByRole('button').hover()
    const ears = await record(async () => {
      await page.mouse.down()
      for (let deg = 90; deg >= -90; deg -= 15) {
        const [x, y] = [-Math.sin((deg * Math.PI) / 180), -Math.cos((deg * Math.PI) / 180)]
        await page.mouse.move(box.x + box.width / 2 + 125 * x, box.y + box.height / 2 + 125 * y)
      }
      await page.mouse.up()
    })
    expect(leftOverRightDb(ears.map((ear) => ear.subarray(0, 4800)))).toBeGreaterThan(2)
    expect(leftOverRightDb(ears.map((ear) => ear.subarray(-4800)))).toBeLessThan(-2)
    for (const ear of ears) expect(largestStep(ear) / (peakOf(ear) * TONE_RADIANS)).toBeLessThan(1.2)

    const switched = await record(() => page.getByText('Direct', { exact: true }).click())
    for (const ear of switched) expect(largestStep(ear) / (peakOf(ear) * TONE_RADIANS)).toBeLessThan(1.2)
    const changesDb = switched.map((ear) =>
      Math.abs(20 * Math.log10(peakOf(ear.subarray(-4800)) / peakOf(ear.subarray(0, 4800)))),
    )
    expect(Math.max(...changesDb)).toBeGreaterThan(0.01)
    expect(Math.max(...changesDb)).toBeLessThan(3)

    await send(studio, 'reconnectDevice')
    await eventually(studio, 'transport').toMatchObject({ canPlay: true, playing: true })
    await expect.poll(async () => leftOverRightDb(await record()), PATIENT).toBeLessThan(-2)

    await top.getByRole('button').press('ArrowUp')
    await eventually(studio, 'scene.sources.0.elevationDeg').toBe(5)
    await page.getByRole('textbox', { name: 'Channels for each ear' }).fill('2')
    await page.keyboard.press('Enter')
    await eventually(studio, 'document.project.sceneFormat.channels').toBe(2)
    await top.getByRole('button').press('ArrowUp')
    await eventually(studio, 'scene.sources.0.elevationDeg').toBe(10)
    for (const [button, elevationDeg, channels] of [
      ['Undo', 5, 2],
      ['Undo', 5, 4],
      ['Undo', 0, 4],
      ['Redo', 5, 4],
      ['Redo', 5, 2],
    ]) {
      await click(button)
      await eventually(studio, 'scene.sources.0.elevationDeg').toBe(elevationDeg)
      await eventually(studio, 'document.project.sceneFormat.channels').toBe(channels)
    }
    await studio.answerDialog(saved)
    await click('Save scene…')
    await eventually(studio, 'scene').toMatchObject({ name: 'mine.json', unsaved: false })
    expect(JSON.parse(readFileSync(saved, 'utf8')).sources).toMatchObject([
      { file: '<b>tone.wav', azimuthDeg: 270, elevationDeg: 5 },
    ])

    await page.getByRole('tab', { name: 'Shape' }).click()
    await eventually(studio, 'transport').toMatchObject({ playing: false, programme: { id: 'demo' } })
    expect(studio.errors).toEqual([])
  },
  90_000,
)
