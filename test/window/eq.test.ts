import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { makeTones } from '../../bench/support/session'
import { writeWav } from '../../src/main/files/wav/writer'
import { levelDb } from '../stages/support'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send } from '../support/views'
import { waitUntil } from '../support/wait'

/** Left, right and centre, all within the filter's band, and LFE, which no stage touches. */
const TONES_HZ = [2900, 3100, 3000, 60]
const FILTER = 'document.project.stack.3.filters.0'

describe.runIf(needs('electron', 'sound'))('the EQ stage', () => {
  let server, studio

  beforeAll(async () => {
    const path = join(tempFolder(), 'tones.wav')
    writeWav(path, {
      sampleRateHz: 48_000,
      channels: makeTones([...TONES_HZ, 0, 0, 0, 0], 8),
      channelMask: 0x63f,
    })
    server = await startSoundServer()
    studio = await launchStudio({ env: server.env, args: [path], width: 1280, height: 720 })
    await send(studio, 'setMonitor', { bufferFrames: 2048 })
    await send(studio, 'setQualitySettings', { clips: ['flute'] })
  })

  /** Of each tone in each ear, once the edit has been graded. */
  async function recordLevelsDb() {
    await eventually(studio, 'quality.status').toBe('done')
    // Away from the dip at the loop's seam.
    await send(studio, 'seek', { seconds: 0 })
    const recording = await server.record()
    await waitUntil(() => recording.frames() > 30_000)
    const ears = (await recording.stop()).map((ear) => ear.subarray(-9600))
    return TONES_HZ.map((hz) => ears.map((ear) => levelDb(ear, hz, 48_000)))
  }

  test('a filter for the centre alone leaves left and right as they were', async () => {
    const { page } = studio
    await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { id: 'file' } })
    await send(studio, 'play')
    const before = await recordLevelsDb()
    await page.getByRole('button', { name: 'Add stage' }).click()
    await page.getByRole('menuitem', { name: /^EQ / }).click()
    await page.getByRole('button', { name: 'Add filter' }).click()
    await page.getByRole('group', { name: 'Region' }).getByRole('button', { name: 'FC', exact: true }).click()
    for (const [name, value] of Object.entries({ Frequency: '3k', Gain: '-9' })) {
      await page.getByRole('textbox', { name, exact: true }).fill(value)
      await page.keyboard.press('Enter')
    }
    await eventually(studio, FILTER).toMatchObject({
      frequencyHz: 3000,
      gainDb: -9,
      region: { azimuthDeg: 0 },
    })
    const changesDb = (await recordLevelsDb()).map((ears, tone) =>
      ears.map((db, ear) => db - before[tone][ear]),
    )
    if (process.env.AURICLE_FIGURES) console.log(changesDb)
    // The loudness match gives the whole mix one gain.
    const [[matchDb]] = changesDb
    const close = (db, digits = 2) => Array(2).fill(expect.closeTo(matchDb + db, digits))
    expect(changesDb).toEqual([close(0), close(0), close(-9), close(0, 0)])
    expect(Math.abs(matchDb)).toBeLessThan(0.4)
  })

  test('its handle and its region are dragged', async () => {
    const { page } = studio
    const top = page.getByRole('application', { name: /^Top view/ })
    async function drag(from, to) {
      const { x, y, width, height } = await to.boundingBox()
      await from.hover()
      await page.mouse.down()
      await page.mouse.move(x + width / 2, y + height / 2, { steps: 4 })
      await page.mouse.up()
    }
    await page.getByRole('slider', { name: 'EQ 1 filter' }).press('ArrowUp')
    await drag(top.locator('.grip.place'), top.locator('[data-loudspeaker="SL"]'))
    await eventually(studio, 'focus.direction').toEqual({ azimuthDeg: 90, elevationDeg: 0 })
    await drag(top.locator('.grip.radiusDeg'), top.locator('[data-loudspeaker="FL"]'))
    await eventually(studio, FILTER).toMatchObject({
      gainDb: -8.5,
      region: { azimuthDeg: 90, radiusDeg: 60, fadeDeg: 15 },
    })
    await send(studio, 'undo')
    await eventually(studio, `${FILTER}.region`).toMatchObject({ azimuthDeg: 90, radiusDeg: 10 })
    expect(studio.errors).toEqual([])
  })
})
