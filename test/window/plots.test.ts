import { beforeAll, describe, expect, it } from 'vitest'
import { needs } from '../support/needs'
import { launchStudio, type Studio } from '../support/studio'

describe.runIf(needs('electron'))('the Shape plots', () => {
  let studio: Studio
  const views = () => studio.page.evaluate(() => window.auricle.snapshot())
  const frontSections = async () => (await views()).document.project.stack.at(-1).sections.front
  const poll = (read) => expect.poll(read, { timeout: 15_000 })

  async function centreOf(locator) {
    const { x, y, width, height } = await locator.boundingBox()
    return [x + width / 2, y + height / 2]
  }

  beforeAll(async () => {
    studio = await launchStudio({ width: 1280, height: 720 })
    studio.page.setDefaultTimeout(20_000)
    await studio.page.getByRole('slider', { name: 'Front 1 filter' }).waitFor()
  }, 120_000)

  it('drags a filter, in one step of undo', async () => {
    const { page } = studio
    const handle = (number) => page.getByRole('slider', { name: `Front ${number} filter` })
    const curve = () => page.locator('[data-series="Left"]').getAttribute('d')
    const [before, curveBefore] = [await frontSections(), await curve()]
    // The first two handles are at 4 kHz, +5 dB and 7.5 kHz, −5 dB, which gives the plot's scales.
    const [[x1, y1], [x2, y2]] = [await centreOf(handle(1)), await centreOf(handle(2))]
    const octavePx = (x2 - x1) / Math.log2(7500 / 4000)
    await page.mouse.move(x1, y1)
    await page.mouse.down()
    await page.mouse.move(x1 - octavePx, y1 - (y2 - y1), { steps: 6 })
    await page.mouse.up()
    await poll(async () => (await frontSections())[0]).toEqual({
      frequencyHz: 2000,
      scale: expect.closeTo(3, 1),
      octaves: 0.25,
    })
    await poll(curve).not.toBe(curveBefore)

    await page.evaluate(() => window.auricle.send('undo', undefined))
    expect(await frontSections()).toEqual(before)
    expect((await views()).document.canUndo).toBe(false)
    await poll(curve).toBe(curveBefore)
  })

  it('widens by wheel, resets and adds by double-click, and edits by key', async () => {
    const { page } = studio
    const handle = (number) => page.getByRole('slider', { name: `Front ${number} filter` })
    const [x, y] = await centreOf(handle(1))
    const before = await frontSections()
    await page.mouse.move(x, y)
    await page.mouse.wheel(0, -100)
    await poll(async () => (await frontSections())[0].octaves).toBeGreaterThan(0.25)
    await page.mouse.dblclick(x, y)
    await poll(frontSections).toEqual(before)

    await page.mouse.dblclick(x - 150, y)
    await handle(4).press('ArrowUp')
    await poll(async () => (await frontSections())[3].scale).toBeCloseTo(1.1, 1)
    await handle(4).press('Delete')
    await poll(frontSections).toEqual(before)
  })

  it('picks a direction by pointer, key and typing', async () => {
    const { page } = studio
    const direction = async () => (await views()).focus.direction
    const top = page.getByRole('application', { name: /^Top view/ })
    const [x, y] = await centreOf(top)
    const { width } = await top.boundingBox()
    await page.mouse.click(x - width / 2 + 4, y)
    await poll(direction).toEqual({ azimuthDeg: 90, elevationDeg: 0 })
    await page.getByText('No cue filter acts in this direction.').waitFor()
    await top.press('ArrowUp')
    await poll(direction).toEqual({ azimuthDeg: 90, elevationDeg: 5 })
    await page.getByRole('textbox', { name: 'Azimuth', exact: true }).fill('-30')
    await page.keyboard.press('Enter')
    await page.getByText('30° right, 5° up').waitFor()
  })

  it('draws every tab, reads it out and picks from it', async () => {
    const { page } = studio
    for (const [tab, title, drawing] of [
      ['Median plane', 'Median plane, left ear', 'image'],
      ['Impulse', 'Impulse response', '.js-line'],
      ['Horizontal', 'Horizontal plane, left ear', 'image'],
      ['ITD', 'Interaural time difference', '.js-line'],
      ['ILD', 'Interaural level difference', '.js-line'],
    ]) {
      await page.getByRole('tab', { name: tab }).click()
      await page.getByRole('img', { name: title }).locator(drawing).first().waitFor({ state: 'attached' })
    }
    const { x, y, width, height } = await page.getByRole('img', { name: 'Interaural level' }).boundingBox()
    await page.mouse.move(x + width * 0.35, y + height / 2, { steps: 3 })
    await page
      .getByRole('tabpanel', { name: 'ILD' })
      .getByText(/^\d+°$/)
      .waitFor()
    await page.mouse.click(x + width * 0.35, y + height / 2)
    await page.getByText(/° left, 0° up/).waitFor()
    expect(studio.errors).toEqual([])
  })
})
