import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { biquadsGainDb, highPassBiquad, peakingBiquad } from '../../src/shared/dsp/biquad'
import { applyBiquads } from '../../src/shared/dsp/biquad-cascade'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs, referencePath } from '../support/needs'
import { errorDb } from '../support/signals'
import { SINK_RATE_HZ as RATE, startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { chooseFromMenu, eventually, send, shown } from '../support/views'

const TONES_HZ = [1000, 3000, 4000, 6000, 7500]
const WINDOW = RATE / 10
const PATIENT = { timeout: 30_000 }

/** 7.1 with steady tones in the centre. A click or a dropout then stands alone above 16 kHz. */
function writeTones(path: string) {
  const period = Float32Array.from({ length: WINDOW }, (_, frame) =>
    TONES_HZ.reduce((sum, hz) => sum + 0.05 * Math.sin((2 * Math.PI * hz * frame) / RATE), 0),
  )
  const silence = new Float32Array(30 * RATE)
  const centre = silence.map((_, frame) => period[frame % WINDOW])
  const channels = Array.from({ length: 8 }, (_, channel) => (channel === 2 ? centre : silence))
  writeWav(path, { sampleRateHz: RATE, channels })
}

function toneDb(signal: Float32Array, start: number, hz: number) {
  let [re, im] = [0, 0]
  for (let frame = 0; frame < WINDOW; frame++) {
    re += signal[start + frame] * Math.cos((2 * Math.PI * hz * frame) / RATE)
    im += signal[start + frame] * Math.sin((2 * Math.PI * hz * frame) / RATE)
  }
  return 20 * Math.log10(Math.hypot(re, im))
}

/** Yao and Chen's front cascade, built from cookbook sections and not from the stage's own. */
function frontCascadeDb(gainDb: number, hz: number, sampleRateHz: number) {
  const section = (centreHz, db, q) =>
    peakingBiquad(centreHz, db, q / 10 ** (Math.abs(db) / 40), sampleRateHz)
  const sections = [
    section(4000, gainDb, 5.7636),
    section(7500, -gainDb, 1.4142),
    section(14_000, gainDb, 5.7636),
  ]
  return biquadsGainDb(sections, hz, sampleRateHz)
}

function clickDb(signal: Float32Array) {
  const peak = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0)
  const highPass = Array.from({ length: 6 }, () => highPassBiquad(16_000, Math.SQRT1_2, RATE))
  return 20 * Math.log10(peak(applyBiquads(highPass, signal).subarray(500)) / peak(signal))
}

describe.runIf(needs('electron', 'sound'))('the main job', () => {
  test('open, listen, sharpen, grade, save, reopen and export', async () => {
    const folder = tempFolder()
    const [ears, tones, project, fromWindow, fromCommand] = [
      'ears.sofa',
      'tones.wav',
      'mine.auricle',
      'window.sofa',
      'command.sofa',
    ].map((name) => join(folder, name))
    copyFileSync(
      needs('reference') ? referencePath('sofa/corpus/SONICOM_example_1.sofa') : bundledSetPath(),
      ears,
    )
    writeTones(tones)
    const server = await startSoundServer()
    let studio = await launchStudio({ env: server.env })

    await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { layout: '7.1' } })
    // A shared machine's dropouts are the soak's business, and must not pass for an edit's click.
    await send(studio, 'setMonitor', { bufferFrames: 2048 })
    await chooseFromMenu(studio, 'Open HRTF…', ears)
    await eventually(studio, 'source').toMatchObject({ status: 'ready', name: 'ears.sofa' })
    await chooseFromMenu(studio, 'Open programme…', tones)
    await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { name: 'tones.wav' } })
    await eventually(studio, 'quality.status').toBe('done')
    const grade = async () =>
      Number((await studio.page.getByLabel('Grade', { exact: true }).innerText()).replace('−', '-'))
    const curve = () =>
      studio.page.getByLabel('Magnitude').locator('path[data-series="Left"]').getAttribute('d')
    await expect.poll(grade, PATIENT).toBeCloseTo(await shown(studio, 'quality.readout.odg'), 1)
    const [gradeBefore, curveBefore] = [await grade(), await curve()]

    const recording = await server.record()
    const hearFor = async (seconds: number) => {
      const until = recording.frames() + seconds * RATE
      await expect.poll(() => recording.frames(), PATIENT).toBeGreaterThan(until)
      return recording.frames() - WINDOW
    }
    await studio.page.getByRole('button', { name: 'Play', exact: true }).click()
    await eventually(studio, 'meters.positionSeconds').toBeGreaterThan(0.1)
    const before = await hearFor(1)
    await studio.page.getByRole('button', { name: '±15 dB' }).click()
    await expect.poll(curve, PATIENT).not.toBe(curveBefore)
    const after = await hearFor(1.3)
    const recorded = await recording.stop()
    await studio.page.getByRole('button', { name: 'Pause', exact: true }).click()

    const setRateHz = await shown(studio, 'source.sampleRateHz')
    for (const ear of recorded) {
      // The loudness match moves every tone alike, so the change is taken against the first.
      const heard = TONES_HZ.map((hz) => toneDb(ear, after, hz) - toneDb(ear, before, hz))
      const wanted = TONES_HZ.map(
        (hz) => frontCascadeDb(15, hz, setRateHz) - frontCascadeDb(5, hz, setRateHz),
      )
      for (const tone of TONES_HZ.keys())
        expect(heard[tone] - heard[0]).toBeCloseTo(wanted[tone] - wanted[0], 1)
      expect(clickDb(ear.subarray(before, after + WINDOW))).toBeLessThan(-60)
      const spliced = Float32Array.from([
        ...ear.subarray(before, before + WINDOW),
        ...ear.subarray(after, after + WINDOW),
      ])
      expect(clickDb(spliced)).toBeGreaterThan(-50)
    }
    await expect.poll(grade, PATIENT).toBeLessThan(gradeBefore - 1)

    await chooseFromMenu(studio, 'Save', project)
    await eventually(studio, 'document').toMatchObject({ name: 'mine.auricle', unsaved: false })
    const saved = await shown(studio, 'document.project')
    expect(studio.errors).toEqual([])
    await studio.close()

    studio = await launchStudio({ args: [project] })
    await eventually(studio, 'source').toMatchObject({ status: 'ready', name: 'ears.sofa' })
    expect(await shown(studio, 'document.project')).toEqual(saved)
    await studio.answerDialog(fromWindow)
    await studio.page.getByRole('button', { name: /^Export/ }).click()
    await studio.page.getByRole('button', { name: 'Choose file…' }).click()
    await studio.page.getByText('Exported window.sofa').waitFor(PATIENT)
    await studio.close()

    expect(await auricle(['personalize', '--project', project, '-o', fromCommand])).toMatchObject({ code: 0 })
    const [{ set: ofWindow }, { set: ofCommand }] = [await readSofa(fromWindow), await readSofa(fromCommand)]
    expect(ofWindow.positions).toEqual(ofCommand.positions)
    expect(ofWindow.taps).toBe(ofCommand.taps)
    // Electron's V8 and Node's round Math's functions differently, in the last bit of a double.
    expect(errorDb(ofWindow.responses, ofCommand.responses)).toBeLessThan(-270)
    expect(JSON.parse(readFileSync(project, 'utf8')).stack.at(-1)).toMatchObject({ type: 'cues', gainDb: 15 })
  }, 240_000)
})
