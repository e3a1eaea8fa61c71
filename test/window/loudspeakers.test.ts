import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { errorDb, noise } from '../support/signals'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send, shown } from '../support/views'

it.runIf(needs('electron', 'sound', 'ffmpeg'))(
  'plays a FLAC file from a dragged loudspeaker, undoes the drag whole, and bounces what render writes',
  async () => {
    const cwd = tempFolder()
    writeWav(join(cwd, 'a.wav'), { sampleRateHz: 48_000, channels: [noise(96_000, 1).map((x) => x / 8)] }, 16)
    execFileSync('ffmpeg', ['-v', 'error', '-i', 'a.wav', 'a.flac'], { cwd })
    const server = await startSoundServer()
    const studio = await launchStudio({ env: server.env, width: 1280, height: 720 })
    const { page } = studio
    const press = (name) => page.getByRole('button', { name, exact: true }).click()
    const balance = () =>
      expect.poll(
        async () => (await shown(studio, 'meters.peakDbfs')).reduce((left, right) => left - right),
        { timeout: 15_000 },
      )

    await page.getByText('Monitor', { exact: true }).click()
    await studio.answerDialog(join(cwd, 'a.flac'))
    await send(studio, 'open', { kind: 'programme' })
    await eventually(studio, 'transport.programme.name').toBe('a.flac')
    await eventually(studio, 'transport.canPlay').toBe(true)
    await send(studio, 'play')

    const centre = page.getByRole('slider', { name: 'Loudspeaker FC' })
    const plan = await page.getByRole('group', { name: 'Loudspeaker plan' }).boundingBox()
    await centre.hover()
    await page.mouse.down()
    await page.mouse.move(plan.x + plan.width / 2 - 150, plan.y + plan.height / 2, { steps: 5 })
    await page.mouse.up()
    await eventually(studio, 'document.project.loudspeakers.places.FC').toEqual({ azimuthDeg: 90 })
    await balance().toBeGreaterThan(6)
    await send(studio, 'undo')
    await eventually(studio, 'document.project.loudspeakers.places').toEqual({})

    await page.getByRole('textbox', { name: 'Azimuth', exact: true }).fill('-80')
    await page.keyboard.press('Enter')
    await centre.press('Shift+ArrowUp')
    await eventually(studio, 'transport.programme.channels.0.direction').toEqual({
      azimuthDeg: 280,
      elevationDeg: 10,
    })
    await balance().toBeLessThan(-6)
    await send(studio, 'pause')

    await studio.answerDialog(join(cwd, 'bounce.wav'))
    await press('Bounce…')
    await press('Choose file…')
    await page.getByText('Bounced bounce.wav').waitFor()
    await studio.answerDialog(join(cwd, 'p.auricle'))
    await send(studio, 'save')
    await auricle('render a.flac --project p.auricle --as-heard -o render.wav'.split(' '), { cwd })
    const [bounced, rendered] = ['bounce.wav', 'render.wav'].map((name) => readWav(join(cwd, name)).channels)
    for (const ear of [0, 1]) expect(errorDb(bounced[ear], rendered[ear])).toBeLessThan(-120)

    await send(studio, 'hear', { set: 'downmix' })
    await studio.answerDialog(join(cwd, 'plain.wav'))
    await send(studio, 'setChannel', { index: 0, solo: true, mute: false })
    await press('Bounce…')
    const dialog = page.getByRole('dialog')
    expect(await dialog.getByRole('combobox', { name: 'Sound' }).inputValue()).toBe('downmix')
    await press('Choose file…')
    await page.getByText('Bounced plain.wav').waitFor()
    const halfPower = readWav(join(cwd, 'a.wav')).channels[0].map((sample) => sample * Math.SQRT1_2)
    for (const side of readWav(join(cwd, 'plain.wav')).channels)
      expect(errorDb(side, halfPower)).toBeLessThan(-120)
    expect(studio.errors).toEqual([])
  },
)
