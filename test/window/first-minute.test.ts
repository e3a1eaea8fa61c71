import { expect, test } from 'vitest'
import { axeFindings } from '../support/axe'
import { needs } from '../support/needs'
import { launchStudio } from '../support/studio'
import { chooseFromMenu, eventually, send, shown } from '../support/views'

test.runIf(needs('electron'))('the ways on, terms, keys, notices and Help', async () => {
  const studio = await launchStudio({ width: 1280, height: 720 })
  const { page, app } = studio
  const button = (name) => page.getByRole('button', { name, exact: true })
  await send(studio, 'setQualitySettings', {
    clips: ['flute'],
    directions: [{ azimuthDeg: 0, elevationDeg: 0 }],
  })

  await page.getByRole('term').filter({ hasText: 'Raw PEAQ' }).press('Shift+Tab')
  await expect.poll(() => page.getByRole('tooltip').innerText()).toMatch(/^ODG\s+Objective difference grade/)

  await chooseFromMenu(studio, 'Where to begin')
  await button('Mend what sounds wrong').click()
  await page.getByRole('menuitem', { name: 'The image is lopsided' }).click()
  await expect.poll(() => button('Undo').getAttribute('title')).toMatch(/^Undo Add Symmetry/)

  await page.keyboard.press('ControlOrMeta+D')
  await eventually(studio, 'document.project.stack').toHaveLength(5)

  // A digit begins a number, and letters and digits are part of a name.
  await page.getByRole('textbox', { name: 'Azimuth' }).focus()
  await page.keyboard.type('12\n')
  await chooseFromMenu(studio, 'Make, edit or remove…')
  await button('New').click()
  await page.getByLabel('Name').selectText()
  await page.keyboard.type('<i>dm 1')
  await page.mouse.click(400, 20)
  await eventually(studio, 'headphones.names').toEqual(['<i>dm 1'])
  expect(await shown(studio, 'monitor')).toMatchObject({ dim: false, mono: false })
  expect(JSON.stringify(await shown(studio, 'notices'))).not.toContain('Snapshot')

  await page.keyboard.press('2')
  const notice = await page.getByRole('alert').filter({ hasText: 'Snapshot B is empty' }).boundingBox()
  const workspace = await page.getByRole('tabpanel', { name: 'Shape' }).boundingBox()
  expect(notice.y).toBeGreaterThanOrEqual(workspace.y + workspace.height)

  const opened = await app.evaluateHandle(({ shell }) => {
    const addresses = []
    shell.openExternal = async (address) => void addresses.push(address)
    return addresses
  })
  await page.evaluate(() =>
    ['http://example.org/', 'mailto:a@example.org', 'https://example.org/'].forEach((to) => window.open(to)),
  )
  await expect.poll(() => opened.jsonValue()).toEqual(['https://example.org/'])

  await page.keyboard.press('F1')
  const help = page.getByRole('dialog', { name: 'Help' })
  await expect.poll(() => help.getByRole('img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0)
  await help.getByRole('link', { name: 'Methods' }).first().click()
  await expect.poll(() => help.getByRole('img').first().getAttribute('src')).toMatch(/\.svg$/)
  await chooseFromMenu(studio, 'Keys')
  await help.getByRole('row', { name: 'D Dim' }).waitFor()
  expect(await axeFindings(studio)).toEqual([])
  expect([page.url(), studio.errors]).toEqual(['auricle://studio/index.html', []])
})
