import { expect, test } from 'vitest'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send, shown } from '../support/views'

test.runIf(needs('electron', 'sound'))(
  'the monitor section is worked by its keys, handles and fields',
  async () => {
    const server = await startSoundServer()
    const studio = await launchStudio({ env: server.env, width: 1280, height: 720 })
    const { page } = studio
    const click = (name) => page.getByRole('button', { name, exact: true }).click()
    await eventually(studio, 'transport.canPlay').toBe(true)
    await page.getByText('Monitor', { exact: true }).first().click()
    await click('Play')
    for (const heard of ['original', 'downmix', 'personal']) {
      await page.keyboard.press('b')
      await eventually(studio, 'transport.heard').toBe(heard)
    }
    await page.keyboard.press('d')
    await eventually(studio, 'monitor.dim').toBe(true)

    const lane = (await page.locator('.seek .lane').boundingBox())!
    const { durationSeconds } = await shown(studio, 'transport.programme')
    await page.getByTitle(/^Loop end:/).hover()
    await page.mouse.down()
    await page.mouse.move(lane.x + lane.width / 2, lane.y)
    await page.mouse.up()
    await page.getByLabel('Loop start', { exact: true }).fill('4,5')
    await page.keyboard.press('Enter')
    await eventually(studio, 'document.project.loop.region').toEqual({
      startSeconds: 4.5,
      endSeconds: expect.closeTo(durationSeconds / 2, 0),
    })

    await click('Store a snapshot')
    await page.getByRole('menuitem', { name: 'Store as A' }).click()
    await send(studio, 'removeStage', { index: 2 })
    await click('Snapshot B')
    await eventually(studio, 'document.project.snapshots.b').toHaveLength(2)
    await click('Snapshot A')
    await eventually(studio, 'document.project.stack').toHaveLength(3)
    await eventually(studio, 'meters.loudness.programme.integratedLufs').toBeGreaterThan(-50)
    await click('Pause')
    await eventually(studio, 'meters.loudness.programme.momentaryLufs').toBe(-Infinity)
    await click('Reset the loudness')
    await eventually(studio, 'meters.loudness.programme.integratedLufs').toBe(-Infinity)
  },
  60_000,
)
