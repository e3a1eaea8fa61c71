import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { launchStudio, type Studio } from '../support/studio'
import { eventually, send, shown } from '../support/views'

describe.runIf(needs('electron'))('comparing, and saving plots', () => {
  let studio: Studio
  const folder = tempFolder()
  const other = join(folder, '=<b>other.sofa')
  const click = (role, name) => studio.page.getByRole(role, { name, exact: true }).click()

  async function save(title, name) {
    const path = join(folder, name)
    await studio.answerDialog(path)
    await click('button', `Save plot: ${title}`)
    await click('menuitem', `Save as ${name.slice(-3).toUpperCase()}…`)
    await expect.poll(() => existsSync(path), { timeout: 15_000 }).toBe(true)
    return readFileSync(path)
  }

  beforeAll(async () => {
    ;[studio] = await Promise.all([
      launchStudio({ width: 1280, height: 720 }),
      auricle(['personalize', '--rate', '48000', '-o', other]),
    ])
    studio.page.setDefaultTimeout(15_000)
  }, 120_000)

  it('overlays the source at another rate, and keeps it when a bad file is chosen', async () => {
    await studio.answerDialog(other)
    await click('button', 'Compare…')
    await eventually(studio, 'maps.compared.difference.spectralDb').toBeGreaterThan(0.3)
    expect(await studio.page.getByRole('region', { name: 'Comparison' }).innerText()).toContain('=<b>other')
    writeFileSync(join(folder, 'bad.sofa'), 'not a set')
    await studio.answerDialog(join(folder, 'bad.sofa'))
    await send(studio, 'compare')
    expect((await shown(studio, 'notices')).at(-1).text).toContain('bad.sofa')
    await send(studio, 'dismissNotice', { id: (await shown(studio, 'notices')).at(-1).id })
    await send(studio, 'setFocus', { azimuthDeg: 90, elevationDeg: 0 })
    await eventually(studio, 'focus.direction.azimuthDeg').toBe(90)
    expect(await shown(studio, 'focus.compared.name')).toBe('=<b>other')
  }, 30_000)

  it('saves the plotted numbers, and pictures', async () => {
    const [head, ...rows] = (await save('Magnitude', 'm.csv'))
      .toString()
      .trim()
      .split('\r\n')
      .map((row) => row.split(','))
    expect(head.slice(0, 7).join()).toBe(
      'Frequency (Hz),Original L (dB),Original R (dB),Left (dB),Right (dB),Other L (dB),Other R (dB)',
    )
    const plotted = await shown(studio, 'focus.personal.magnitudeDb.right')
    expect(rows).toHaveLength(640)
    rows.forEach((row, at) => expect(Number(row[4])).toBeCloseTo(plotted[at], 4))
    await studio.page.getByRole('combobox', { name: 'Map shows' }).selectOption('difference')
    for (const [title, name] of [
      ['Magnitude', 'm.png'],
      ['Median plane, left ear, difference', 'map.png'],
    ]) {
      const png = await save(title, name)
      expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
        'PNG',
        1920,
        1080,
      ])
      expect(png.length).toBeGreaterThan(40_000)
    }
  }, 30_000)

  it('finds no difference from the same set once the stack is empty', async () => {
    for (const index of [2, 1, 0]) await send(studio, 'removeStage', { index })
    await eventually(studio, 'focus.compared.here.difference.spectralDb').toBeLessThan(0.1)
    await eventually(studio, 'maps.compared.difference.spectralDb').toBeLessThan(0.1)
  }, 30_000)

  it('refuses what is no picture, and stops comparing', async () => {
    await send(studio, 'savePlot', { format: 'png', title: 'x', base64: btoa('plain text') })
    expect((await shown(studio, 'notices')).at(-1).text).toContain('not accepted')
    await click('button', 'Stop comparing')
    await eventually(studio, 'focus.compared').toBeUndefined()
    expect(await studio.page.locator('[data-series="Other L"]').count()).toBe(0)
    expect(studio.errors).toEqual([])
  }, 30_000)
})
