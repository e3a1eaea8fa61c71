import { join } from 'node:path'
import { expect, test } from 'vitest'
import { startSoundServer } from '../test/support/sound-server'
import { launchStudio } from '../test/support/studio'

const IMAGES = join(import.meta.dirname, '..', 'docs', 'images')

test('docs/images/shape.png: a new project, graded and playing', async () => {
  const { env } = await startSoundServer()
  const { page, errors } = await launchStudio({ env, width: 1440, height: 810 })
  await page
    .getByRole('region', { name: 'Quality' })
    .and(page.locator('[aria-busy=false]'))
    .waitFor({ timeout: 120_000 })
  await page.getByRole('button', { name: 'Play', exact: true }).click()
  await page.mouse.move(0, 0)
  await page.getByRole('region', { name: 'Transport' }).getByText('0:06').waitFor()
  expect(errors).toEqual([])
  await page.screenshot({ path: join(IMAGES, 'shape.png') })
})
