import { expect, it } from 'vitest'
import { needs } from '../support/needs'
import { launchStudio } from '../support/studio'
import { eventually, send, shown } from '../support/views'

it.runIf(needs('electron'))(
  'explains a chosen cell, in either version of PEAQ',
  async () => {
    const studio = await launchStudio({ width: 1280, height: 720 })
    const { page } = studio
    const panel = page.getByRole('region', { name: 'Cell details' })
    const directions = [{ azimuthDeg: 30, elevationDeg: 0 }]
    await page.getByRole('button', { name: 'Choose clips and directions' }).waitFor()
    await send(studio, 'setQualitySettings', { clips: ['cymbals'], directions })
    await eventually(studio, 'quality.status').toBe('done')
    await page.getByRole('button', { name: /^Details of cymbals/ }).click()
    await panel.getByText('Chance of noticing').waitFor()
    expect(await shown(studio, 'details.details.odg')).toBe(await shown(studio, 'quality.readout.odg'))

    await page.getByRole('button', { name: 'Choose clips and directions' }).click()
    await page.getByRole('radio', { name: 'Advanced PEAQ' }).check()
    await panel.getByText('Change of tone colour').waitFor()
    await eventually(studio, 'quality.readout.odg').toBe(await shown(studio, 'details.details.odg'))

    await send(studio, 'setQualitySettings', { clips: ['flute'], directions })
    await panel.waitFor({ state: 'detached' })
    expect(studio.errors).toEqual([])
  },
  90_000,
)
