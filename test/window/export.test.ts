import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readWav } from '../../src/main/files/wav/reader'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { errorDb } from '../support/signals'
import { launchStudio } from '../support/studio'
import { chooseFromMenu, eventually, send } from '../support/views'

test.runIf(needs('electron'))(
  'the dialogs say what goes in and warn, and an export is what the same flags give',
  async () => {
    const [fromWindow, fromCommand] = ['window.wav', 'command.wav'].map((name) => join(tempFolder(), name))
    const studio = await launchStudio({ width: 1280, height: 720 })
    const { page } = studio
    const choose = (name, value) => page.getByRole('combobox', { name, exact: true }).selectOption(value)
    await send(studio, 'setChannel', { index: 2, solo: true, mute: false })
    await send(studio, 'hear', { set: 'downmix' })
    await eventually(studio, 'source.status').toBe('ready')
    await chooseFromMenu(studio, 'Bounce…')
    await page.getByRole('dialog').getByText('Only FC').waitFor()
    expect(await page.getByRole('combobox', { name: 'Sound' }).inputValue()).toBe('downmix')
    await page.keyboard.press('Escape')
    await page.getByRole('dialog').waitFor({ state: 'detached' })

    await page.getByRole('button', { name: 'Export…' }).click()
    await page.getByRole('button', { name: 'Cancel' }).last().click()
    await page.getByRole('dialog').waitFor({ state: 'detached' })
    await chooseFromMenu(studio, 'Export…')
    await choose('Target', 'makemhr')
    await choose('Rate', '192000')
    await page.getByText('makemhr refuses 192000 Hz').waitFor()

    await choose('Target', 'pipewire')
    await choose('Length', '256')
    const quiet = page.getByText('This export will play quietly')
    expect(await quiet.count()).toBe(0)
    await page.getByRole('textbox', { name: 'Level in dB' }).fill('-30')
    await page.keyboard.press('Enter')
    await quiet.waitFor()
    await choose('Level', 'peak')
    await quiet.waitFor({ state: 'detached' })
    await studio.answerDialog(fromWindow)
    await page.getByRole('button', { name: 'Choose file…' }).click()
    await page.getByText('Exported window.wav and window.pipewire.conf.').waitFor()
    await page.getByRole('button', { name: 'Copy' }).click()
    await page.getByRole('button', { name: 'Copied' }).waitFor()
    expect(await studio.app.evaluate(({ clipboard }) => clipboard.readText())).toContain(
      'window.pipewire.conf',
    )
    const project = join(tempFolder(), 'mine.auricle')
    await studio.answerDialog(project)
    await send(studio, 'save')
    expect(studio.errors).toEqual([])
    await studio.close()

    await auricle([
      ...'personalize --target pipewire --taps 256 --peak -1 -o'.split(' '),
      fromCommand,
      '--project',
      project,
    ])
    const [ofWindow, ofCommand] = [fromWindow, fromCommand].map((path) => readWav(path))
    expect([ofWindow.sampleRateHz, ofWindow.channels.length]).toEqual([48_000, 14])
    ofWindow.channels.forEach((samples, at) =>
      expect(errorDb(samples, ofCommand.channels[at])).toBeLessThan(-140),
    )
    const configuration = (path) =>
      readFileSync(path.replace('.wav', '.pipewire.conf'), 'utf8').replaceAll(path, '')
    expect(configuration(fromWindow)).toBe(configuration(fromCommand))
  },
  60_000,
)
