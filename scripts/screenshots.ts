import { join } from 'node:path'
import { expect, test } from 'vitest'
import { tempFolder } from '../test/support/folders'
import { BLOCK_FRAMES, earsToMeasure, LiveListener } from '../test/support/measuring'
import { RoomListener } from '../test/support/room-listener'
import { startSoundServer } from '../test/support/sound-server'
import { launchStudio } from '../test/support/studio'
import { eventually, send } from '../test/support/views'

const IMAGES = join(import.meta.dirname, '..', 'docs', 'images')
/** Plots are drawn, and meters fill, some frames after their data arrives. */
const SETTLE_MS = 1500

test('docs/images: every workspace of a new project', async () => {
  const { env } = await startSoundServer()
  const studio = await launchStudio({ env, width: 1440, height: 810 })
  const { page } = studio
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click()
  const open = (name: string) => page.getByRole('tab', { name, exact: true }).click()
  async function shoot(name: string): Promise<void> {
    await page.mouse.move(0, 0)
    await page.waitForTimeout(SETTLE_MS)
    await page.screenshot({ path: join(IMAGES, `${name}.png`) })
  }

  await page
    .getByRole('region', { name: 'Quality' })
    .and(page.locator('[aria-busy=false]'))
    .waitFor({ timeout: 120_000 })
  await eventually(studio, 'transport.canPlay').toBe(true)
  // Hearing both sets puts the first launch's hint away.
  for (const key of ['Space', 'Shift+B', 'Shift+B']) {
    await page.keyboard.press(key)
    await page.waitForTimeout(SETTLE_MS)
  }
  await press('Close these suggestions')
  await page.getByRole('tab', { name: 'Shape' }).blur()
  await shoot('shape')

  await open('Monitor')
  await page.getByRole('region', { name: 'Room' }).waitFor()
  await shoot('monitor')
  await press('Pause')

  await open('Fit')
  await page.getByRole('button', { name: 'Start the fit' }).waitFor()
  await shoot('fit')

  await open('Test')
  await page.getByRole('button', { name: 'Start the test' }).waitFor()
  await shoot('test')

  await open('Lab')
  await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { id: 'activity' } })
  await eventually(studio, 'scenePlots').toMatchObject({ busy: false, reason: null })
  await press('Choose')
  await page.getByRole('menuitem', { name: 'Fly-by to the left' }).click()
  await shoot('scene')

  await page.getByRole('radio', { name: 'Microphone array' }).check()
  await eventually(studio, 'array.plots.trustedHz').toBeGreaterThan(0)
  await press('Simulate demo')
  await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { name: 'Demo scene' } })
  await shoot('lab-array')

  expect(studio.errors).toEqual([])
})

test('docs/images: a measurement of a simulated listener', async () => {
  const listener = new LiveListener(new RoomListener(await earsToMeasure()), [0, 2, 3])
  const server = await startSoundServer({ input: 'microphones' })
  server.loopBack(BLOCK_FRAMES, (played) => listener.hear(played))
  const studio = await launchStudio({ env: server.env, width: 1440, height: 810 })
  const { page } = studio
  await page.getByRole('tab', { name: 'Measure' }).click()
  await studio.answerDialog(tempFolder())
  for (const name of ['Start measuring…', 'Continue', 'Skip this check', 'Play', 'Continue', 'Record'])
    await page.getByRole('button', { name, exact: true }).click()
  await page.getByRole('heading', { name: 'Turn 30°' }).waitFor({ timeout: 90_000 })
  await page.waitForTimeout(2 * SETTLE_MS)
  await page.getByText('Saving to').evaluate((line) => (line.style.visibility = 'hidden'))
  await page.mouse.move(0, 0)
  await page.screenshot({ path: join(IMAGES, 'measure.png') })
  await send(studio, 'stopMeasuring')
  expect(studio.errors).toEqual([])
})
