import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { largestStep, peakOf, RATE_HZ } from '../audio/tones'
import { axeFindings } from '../support/axe'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { errorDb, noise } from '../support/signals'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { chooseFromMenu, eventually, send, shown } from '../support/views'

const PATIENT = { timeout: 15_000, interval: 20 }
const TONE_RADIANS = (2 * Math.PI * 600) / RATE_HZ
const BURST_PERIOD_FRAMES = 14_400
const energyOf = (samples) => samples.reduce((sum, sample) => sum + sample ** 2, 0)

/** Of the last whole period of a looped burst: how much louder the left ear is, and the quietest 50 ms against the loudest. */
function measureBurst(ears) {
  const [left, right] = ears.map((ear) => ear.subarray(-BURST_PERIOD_FRAMES))
  const parts = [0, 1, 2, 3, 4, 5].map((at) => energyOf(right.subarray(2400 * at, 2400 * (at + 1))))
  return {
    ildDb: 10 * Math.log10(energyOf(left) / energyOf(right)),
    tailDb: 10 * Math.log10(Math.min(...parts) / Math.max(...parts)),
  }
}
const leftOverRightDb = ([left, right]) => 20 * Math.log10(peakOf(left) / peakOf(right))

test.runIf(needs('electron', 'sound'))(
  'a source that is dragged round the head changes sides without a click, takes a path, the head and the room, and bounces as the command renders',
  async () => {
    const folder = tempFolder()
    const [tone, broken, saved, burst] = ['<b>tone.wav', 'broken.json', 'mine.json', 'burst.wav'].map(
      (name) => join(folder, name),
    )
    const samples = Float32Array.from({ length: 40 * RATE_HZ }, (_, at) => 0.2 * Math.sin(TONE_RADIANS * at))
    writeWav(tone, { sampleRateHz: RATE_HZ, channels: [samples] })
    const hiss = Float32Array.from(noise(BURST_PERIOD_FRAMES, 1), (sample) => 0.05 * sample)
      .fill(0, 0, 2400)
      .fill(0, 4800)
    writeWav(burst, { sampleRateHz: RATE_HZ, channels: [hiss] })
    writeFileSync(broken, '{"sources": [{"file": "gone.wav", "azimuthDeg": 0, "elevationDeg": 0}]}')
    const server = await startSoundServer()
    const studio = await launchStudio({ env: server.env, width: 1280, height: 720 })
    const { page } = studio
    const click = (name) => page.getByRole('button', { name, exact: true }).click()
    async function photograph(name) {
      if (!process.env.AURICLE_SHOTS) return
      for (const theme of ['light', 'dark']) {
        await send(studio, 'setTheme', { theme })
        await page.waitForTimeout(300)
        await page.screenshot({ path: join(process.env.AURICLE_SHOTS, `scene-${name}-${theme}.png`) })
      }
    }
    async function record(action = async () => {}, frames = 33_600) {
      const recording = await server.record()
      const wait = (from) => expect.poll(() => recording.frames(), PATIENT).toBeGreaterThan(from + frames)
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
    await photograph('missing')
    await studio.answerDialog(burst)
    await click('Locate gone')
    await eventually(studio, 'notices').toEqual([])
    await studio.answerDialog(tone)
    await click('Add sounds…')
    await eventually(studio, 'scene.sources.length').toBe(2)
    await send(studio, 'removeSceneSource', { index: 0 })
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

    // A recorded drag is one undo step, and keeps its pause.
    await send(studio, 'stop')
    await eventually(studio, 'meters.positionSeconds').toBe(0)
    await click('Record')
    await top.getByRole('button').hover()
    await page.mouse.down()
    for (const [x, y, restMs] of [
      [90, -90, 0],
      [0, -125, 800],
      [-90, -90, 0],
      [-125, 0, 0],
    ]) {
      await page.mouse.move(box.x + box.width / 2 + x, box.y + box.height / 2 + y)
      await page.waitForTimeout(30 + restMs)
    }
    await page.mouse.up()
    await eventually(studio, 'scene.sources.0.path.length').toBeGreaterThan(2)
    const recorded = await shown(studio, 'scene.sources.0.path')
    expect(recorded.at(-1).azimuthDeg).toBe(450)
    const [arrives, leaves] = recorded.filter(({ azimuthDeg }) => azimuthDeg === 360)
    expect(leaves.timeSeconds - arrives.timeSeconds).toBeGreaterThan(0.7)
    await eventually(studio, 'transport.playing').toBe(false)
    await photograph('recorded')
    await click('Undo')
    await eventually(studio, 'scene').toMatchObject({ unsaved: false })

    await studio.answerDialog(burst)
    await click('Add sounds…')
    await click('Remove <b>tone')
    await eventually(studio, 'scene.sources').toMatchObject([{ name: 'burst' }])
    await page.getByRole('textbox', { name: 'Azimuth' }).fill('0')
    await page.keyboard.press('Enter')
    await send(studio, 'setLoop', { enabled: true })
    await send(studio, 'setTracking', { source: 'sliders' })
    const { measured: _, ...room } = await shown(studio, 'document.project.room')
    await click('Play')
    const heard = async () => measureBurst(await record(undefined, BURST_PERIOD_FRAMES))
    for (const method of ['Direct', 'Format']) {
      await page.getByText(method, { exact: true }).click()
      await eventually(studio, 'scenePlots.busy').toBe(false)
      for (const [yawDeg, enabled, isRight] of [
        [0, false, ({ ildDb, tailDb }) => Math.abs(ildDb) < 1 && tailDb < -80],
        [60, true, ({ ildDb, tailDb }) => ildDb < -4 && tailDb > -60],
      ]) {
        await send(studio, 'turnHead', { yawDeg, pitchDeg: 0, rollDeg: 0 })
        await send(studio, 'setRoom', { change: { ...room, enabled } })
        await expect.poll(heard, PATIENT).toSatisfy(isRight)
      }
      await photograph(method)
    }
    await send(studio, 'setRoom', { change: room })
    await send(studio, 'stop')

    await click('Choose')
    await page.getByRole('menuitem', { name: 'Circle to the left' }).click()
    await eventually(studio, 'scene.sources.0.path.8').toEqual({
      timeSeconds: 0.3,
      azimuthDeg: 360,
      elevationDeg: 0,
    })
    await top.getByRole('button', { name: 'Point 3 of 9' }).hover()
    await page.mouse.down()
    await page.mouse.move(box.x + box.width / 2 - 55, box.y + box.height / 2)
    await page.mouse.up()
    for (const key of ['.', 'Delete', '+', 'ArrowUp', 'Shift+PageDown']) await page.keyboard.press(key)
    await top.dblclick({ position: { x: box.width / 2 + 30, y: box.height / 2 + 50 } })
    await eventually(studio, 'scene.sources.0.path.length').toBe(10)
    const path = await shown(studio, 'scene.sources.0.path')
    expect(path[2].elevationDeg).toBeGreaterThan(30)
    expect(path.slice(3, 5)).toEqual([
      { timeSeconds: 0.15, azimuthDeg: 180, elevationDeg: 0 },
      { timeSeconds: 0.159, azimuthDeg: 202.5, elevationDeg: 5 },
    ])
    expect(path[5].azimuthDeg).toBeCloseTo(211, -1)
    await photograph('path')
    expect(await axeFindings(studio)).toEqual([])

    const [project, bounced, rendered] = ['mine.auricle', 'bounced.wav', 'rendered.wav'].map((name) =>
      join(folder, name),
    )
    await click('Save')
    await eventually(studio, 'scene.unsaved').toBe(false)
    await chooseFromMenu(studio, 'Save the project', project)
    await eventually(studio, 'document.unsaved').toBe(false)
    await click('Bounce…')
    await page.getByRole('combobox', { name: 'Level' }).selectOption('plain')
    await page.getByLabel('Also write the encoded channels').click()
    await photograph('bounce')
    await page.getByLabel('Also write the encoded channels').click()
    await studio.answerDialog(bounced)
    await click('Choose file…')
    const command = await auricle(['scene', saved, '--project', project, '--channels', '2', '-o', rendered])
    expect(command).toMatchObject({ code: 0, stderr: '' })
    await page.getByText('Bounced bounced.wav').waitFor()
    const [got, wanted] = [bounced, rendered].map((file) => readWav(file).channels)
    for (const ear of [0, 1]) {
      expect(got[ear]).toHaveLength(wanted[ear].length)
      expect(errorDb(got[ear], wanted[ear])).toBeLessThan(-120)
    }

    await page.getByRole('tab', { name: 'Shape' }).click()
    await eventually(studio, 'transport').toMatchObject({ playing: false, programme: { id: 'demo' } })
    expect(studio.errors).toEqual([])
  },
  150_000,
)
