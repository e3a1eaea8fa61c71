import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { writeWav } from '../../src/main/files/wav/writer'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { noise } from '../support/signals'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, shown } from '../support/views'
import { waitUntil } from '../support/wait'

/** Most of it lies where the ring is trusted. */
function lowNoise(frames) {
  const samples = noise(frames, 5)
  for (let pass = 0; pass < 3; pass++)
    for (let frame = 1; frame < frames; frame++)
      samples[frame] = 0.25 * samples[frame] + 0.75 * samples[frame - 1]
  return samples.map((sample) => 0.3 * sample)
}

/** Silence from a late block does not count. */
function levelDb(samples) {
  const heard = samples.filter((sample) => sample !== 0)
  return 10 * Math.log10(heard.reduce((sum, sample) => sum + sample ** 2, 0) / heard.length)
}

it.runIf(needs('electron', 'sound'))(
  'moves a source ahead to the right ear when the head turns left, through the ring and directly',
  async () => {
    const folder = tempFolder()
    writeWav(join(folder, 'noise.wav'), { sampleRateHz: 48_000, channels: [lowNoise(96_000)] })
    writeFileSync(
      join(folder, 'ahead.json'),
      JSON.stringify({ sources: [{ file: 'noise.wav', azimuthDeg: 0 }] }),
    )
    const server = await startSoundServer()
    const studio = await launchStudio({ env: server.env, width: 1280, height: 720 })
    const { page } = studio
    page.setDefaultTimeout(30_000)
    const press = (name) => page.getByRole('button', { name, exact: true }).click()
    async function type(name, text) {
      await page.getByRole('textbox', { name, exact: true }).fill(text)
      await page.keyboard.press('Enter')
    }

    await page.getByText('Lab', { exact: true }).click()
    await page.getByRole('radio', { name: 'Microphone array' }).check()
    await eventually(studio, 'array.plots.trustedHz').toBeGreaterThan(5000)
    await press('Simulate demo')
    await eventually(studio, 'transport.programme.name').toBe('Demo scene')
    await studio.answerDialog(join(folder, 'ahead.json'))
    await press('Simulate scene…')
    await eventually(studio, 'transport.programme.name').toBe('ahead')
    await eventually(studio, 'transport.canPlay').toBe(true)
    await press('Play')
    await eventually(studio, 'meters.positionSeconds').toBeGreaterThan(0.1)

    const recording = await server.record()
    const starts = []
    async function listen() {
      const start = recording.frames() + 19_200
      starts.push(start)
      await waitUntil(() => recording.frames() > start + 14_400)
    }
    await listen()
    await type('Head turn to the left', '-60')
    await listen()
    await type('Head turn to the left', '60')
    await listen()
    await page.getByRole('radio', { name: 'Direct' }).check()
    await listen()
    const ears = await recording.stop()
    const [ahead, turnedRight, turnedLeft, direct] = starts.map((start) =>
      ears.map((samples) => levelDb(samples.subarray(start, start + 14_400))),
    )
    expect(Math.abs(ahead[0] - ahead[1])).toBeLessThan(0.5)
    expect(turnedRight[0] - turnedRight[1]).toBeGreaterThan(5)
    expect(turnedLeft[1] - turnedLeft[0]).toBeGreaterThan(5)
    for (const ear of [0, 1]) expect(Math.abs(direct[ear] - turnedLeft[ear])).toBeLessThan(1)

    await studio.answerDialog(join(folder, 'noise.wav'))
    await press('Open WAV…')
    await page.getByText('noise.wav has 1 channel and the ring has 24 microphones').waitFor()
    await type('Microphones', '8')
    await eventually(studio, 'array.recording.channels').toBe(8)
    await eventually(studio, 'array.plots.trustedHz').toBeLessThan(3000)
    expect(await shown(studio, 'transport.playing')).toBe(true)
    expect(await shown(studio, 'document.project.array.ring.microphones')).toBe(8)
    await press('Undo')
    await eventually(studio, 'array.settings.ring.microphones').toBe(24)
    await press('Redo')

    writeWav(join(folder, 'ring.wav'), { sampleRateHz: 48_000, channels: Array(8).fill(lowNoise(4800)) })
    await studio.answerDialog(join(folder, 'ring.wav'))
    await press('Open WAV…')
    await eventually(studio, 'transport.programme.name').toBe('ring.wav')
    expect(await page.getByRole('radio', { name: 'Direct' }).isDisabled()).toBe(true)
    await page.getByText('Shape', { exact: true }).click()
    await eventually(studio, 'transport.programme.name').toBe('7.1 demo')
    expect(studio.errors).toEqual([])
  },
  90_000,
)
