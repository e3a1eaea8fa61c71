import { beforeAll, describe, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { axeFindings } from '../support/axe'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send, shown } from '../support/views'

const CUES = 'document.project.stack.2'

describe.runIf(needs('electron', 'sound'))('the controls, by mouse and keyboard', () => {
  let studio, page
  const control = (role, name) => page.getByRole(role, { name, exact: true })
  const click = (name, role = 'button') => control(role, name).click()
  async function type(name, text) {
    await control('textbox', name).fill(text)
    await page.keyboard.press('Enter')
  }
  const stageTypes = () =>
    expect.poll(async () => (await shown(studio, 'document.project.stack')).map(({ type }) => type), {
      timeout: 20_000,
    })

  beforeAll(async () => {
    studio = await launchStudio({ env: (await startSoundServer()).env, width: 1280, height: 720 })
    page = studio.page
    await control('button', 'Play').waitFor()
    await send(studio, 'setQualitySettings', {
      clips: ['flute'],
      directions: [{ azimuthDeg: 0, elevationDeg: 0 }],
    })
  })

  test('a drag is one step of undo, a click moves nothing, and a double-click resets', async () => {
    const slider = control('slider', 'Gain')
    const { x, y, width, height } = await slider.boundingBox()
    await page.mouse.move(x + 20, y + height / 2)
    await page.mouse.down()
    await page.mouse.move(x + 20 + (width - 12) / 4, y + height / 2, { steps: 5 })
    await page.mouse.up()
    await eventually(studio, `${CUES}.gainDb`).toBe(15)
    await control('slider', 'Volume').click({ position: { x: 130, y: 10 } })
    await click('Undo')
    await eventually(studio, `${CUES}.gainDb`).toBe(5)
    expect(await shown(studio, 'monitor.volumeDb')).toBe(-12)
    await slider.press('Shift+ArrowRight')
    await eventually(studio, `${CUES}.gainDb`).toBe(6)
    await slider.dblclick({ position: { x: 5, y: 10 } })
    await eventually(studio, `${CUES}.gainDb`).toBe(5)
  })

  test('typed values reach the project, and one out of range does not', async () => {
    await type('Sources on the left', '7,5 dB')
    await type('Gain', '4')
    await type('Front filter 1 frequency', '3.2k')
    await type('Front filter 1 gain', '−2')
    await eventually(studio, `${CUES}.sections.front.0`).toEqual({
      frequencyHz: 3200,
      scale: -0.5,
      octaves: 0.25,
    })
    await type('Gain', '99')
    expect(await page.getByRole('alert').textContent()).toBe('Type a number from −20.0 dB to +20.0 dB.')
    expect(await shown(studio, CUES)).toMatchObject({ gainDb: 4, leftGainDb: 6.5 })
    await click('±10 dB')
    await click('Add filter')
    await click('Remove front filter 2')
    await eventually(studio, `${CUES}.sections.front`).toMatchObject(
      [3200, 14_000, 4900].map((frequencyHz) => ({ frequencyHz })),
    )
    expect(await shown(studio, `${CUES}.leftGainDb`)).toBeUndefined()
    expect(await control('textbox', 'Gain').inputValue()).toBe('+10.0 dB')
  })

  test('Space plays after a click, presses a control after Tab, and B flips the sets', async () => {
    await eventually(studio, 'transport.canPlay').toBe(true)
    await page.getByText('Put on headphones and press Play').waitFor()
    await click('Solo FL')
    await page.keyboard.press('Space')
    await page.keyboard.press('b')
    await eventually(studio, 'transport').toMatchObject({ playing: true, heard: 'original' })
    await page.getByText('And back to Personal').waitFor()
    await page.keyboard.press('Shift+B')
    await page.getByText('And back to Personal').waitFor({ state: 'detached' })
    expect(await page.getByText('Now hear Original').count()).toBe(0)
    await page.keyboard.press('Tab')
    await page.keyboard.press('Space')
    await eventually(studio, 'transport.programme.channels.0').toMatchObject({ solo: true, mute: true })
    await click('Pause')
    await eventually(studio, 'transport.playing').toBe(false)
    await control('slider', 'Position').click()
    const { durationSeconds } = await shown(studio, 'transport.programme')
    await eventually(studio, 'meters.positionSeconds').toBeCloseTo(durationSeconds / 2, 0)
  })

  test('stages are moved, bypassed, removed and added, and the open one stays open', async () => {
    await click('Impulse', 'tab')
    await click('Cues actions')
    await click('Move up', 'menuitem')
    await stageTypes().toEqual(['diffuse-field', 'cues', 'bass'])
    await control('button', 'Bass').dragTo(control('button', 'Diffuse field'))
    await stageTypes().toEqual(['bass', 'diffuse-field', 'cues'])
    await click('Use Diffuse field', 'switch')
    await eventually(studio, 'document.project.stack.1.enabled').toBe(false)
    await click('Bass actions')
    await click('Remove', 'menuitem')
    await stageTypes().toEqual(['diffuse-field', 'cues'])
    await expect.poll(() => page.locator(':focus').allInnerTexts()).toEqual(['Add stage'])
    expect(await control('button', 'Cues').getAttribute('aria-expanded')).toBe('true')
    await click('Add stage')
    expect(await axeFindings(studio)).toEqual([])
    await click(/^Bass /, 'menuitem')
    await type('Crossover', '150 Hz')
    await eventually(studio, 'document.project.stack.1').toMatchObject({ type: 'bass', crossoverHz: 150 })
    await control('combobox', 'Probe path').press('Tab')
    expect(await page.locator(':focus').innerText()).toBe('Stage')
  })

  test('the grid follows the choice of clips and directions', async () => {
    await send(studio, 'setFocus', { azimuthDeg: 0, elevationDeg: 90 })
    await click('Custom: choose clips and directions')
    await click('Speech', 'checkbox')
    await click('Add the plotted direction')
    await page.keyboard.press('Escape')
    await eventually(studio, 'quality').toMatchObject({ status: 'done', readout: { cells: { length: 4 } } })
    const odg = await shown(studio, 'quality.readout.odg')
    await expect.poll(() => control('status', 'Grade').textContent()).toBe(`−${(-odg).toFixed(2)}`)
    expect(await page.getByRole('rowheader').allInnerTexts()).toEqual(['0°', '0° ↑90°'])

    const focused = () => page.locator(':focus').getAttribute('aria-label')
    await control('button', 'Plot 0°').press('ArrowDown')
    await page.keyboard.press('ArrowRight')
    expect(await focused()).toMatch(/^Details of .* 90° up/)
    await page.keyboard.press('Tab')
    expect(await page.locator(':focus').innerText()).toMatch(/^Keep above/)
    await page.keyboard.press('F6')
    expect(await page.locator(':focus').innerText()).toMatch(/^Fit it by listening/)
    await page.keyboard.press('F6')
    expect(await focused()).toBe('Play')
    for (const key of ['Shift+F6', 'Shift+F6']) await page.keyboard.press(key)
    expect(await focused()).toMatch(/^Custom/)
    await control('button', /^Details of flute .* 90° up/).press('Enter')
    await control('button', 'Close the details').press('Enter')
    expect(await focused()).toMatch(/^Details of flute .* 90° up/)
  })

  test('a dropped SOFA file becomes the source', async () => {
    const session = await page.context().newCDPSession(page)
    const data = { items: [], files: [bundledSetPath()], dragOperationsMask: 1 }
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data })
    await eventually(studio, 'document.project.source.kind').toBe('file')
    expect(await page.getByText('Drop to open').count()).toBe(0)
  })

  test('axe finds nothing in any workspace, in either theme', async () => {
    const findings = []
    for (const [index, workspace] of ['Shape', 'Fit', 'Test', 'Monitor', 'Lab', 'Measure'].entries()) {
      await page.keyboard.press(`ControlOrMeta+${index + 1}`)
      await control('tabpanel', workspace).getByRole('heading').first().waitFor()
      for (const theme of ['light', 'dark']) {
        await send(studio, 'setTheme', { theme })
        await page.locator(`html[data-theme=${theme}]`).waitFor()
        const found = await axeFindings(studio)
        findings.push(...found.map((finding) => `${workspace}, ${theme}, ${finding}`))
      }
    }
    await page.keyboard.press('ControlOrMeta+1')
    expect(findings).toEqual([])
  }, 60_000)

  test('every control has a name, and the page has raised no error', async () => {
    const tree = await page.locator('body').ariaSnapshot()
    expect(tree).toContain('slider "Volume"')
    expect(tree.match(/- (button|slider|textbox|combobox|switch|radio|checkbox|tab)(:| \[|$).*/gm)).toBeNull()
    expect(studio.errors).toEqual([])
  })
})
