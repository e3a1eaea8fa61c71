import { expect, it } from 'vitest'
import { needs } from '../support/needs'
import { launchStudio } from '../support/studio'

it.runIf(needs('electron'))(
  'finds a quality budget, and applies it in one step of undo',
  async () => {
    const { page, errors } = await launchStudio({ width: 1280, height: 720 })
    page.setDefaultTimeout(30_000)
    const views = () => page.evaluate(() => window.auricle.snapshot())
    const stack = async () => (await views()).document.project.stack
    const poll = (read) => expect.poll(read, { timeout: 30_000 })
    const press = (name) => page.getByRole('dialog').getByRole('button', { name, exact: true }).click()

    await page.getByRole('button', { name: /^Keep above/ }).click()
    await page.getByLabel('Lowest grade allowed').fill('-0.55')
    await page.keyboard.press('Enter')
    await press('Find')
    await press('Cancel')
    await poll(async () => (await views()).budget.status).toBe('idle')

    await page.evaluate(() =>
      window.auricle.send('setQualitySettings', {
        clips: ['cymbals'],
        directions: [0, 135].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 })),
      }),
    )
    const before = await stack()
    await page.getByRole('radio', { name: 'Each cascade' }).check()
    await press('Find')
    await page.getByRole('img', { name: 'Grade against strength' }).waitFor()
    const { setting } = (await views()).budget.budget
    expect(await stack()).toEqual(before)

    await press('Apply')
    await poll(stack).toEqual(setting.stack)
    await poll(async () => (await views()).quality).toMatchObject({
      status: 'done',
      readout: setting.readout,
    })
    await page.evaluate(() => window.auricle.send('undo'))
    await poll(stack).toEqual(before)
    await poll(async () => (await views()).budget.status).toBe('idle')
    expect(errors).toEqual([])
  },
  60_000,
)
