import { join } from 'node:path'
import { expect, it } from 'vitest'
import { writeWav } from '../../src/main/files/wav/writer'
import { applyBiquads } from '../../src/shared/dsp/biquad-cascade'
import { energyOf } from '../../src/shared/dsp/fft'
import { kWeightingAt } from '../../src/shared/dsp/meters/k-weighting'
import { LABELS } from '../../src/shared/render/layouts'
import { peakOf, sine } from '../audio/tones'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send } from '../support/views'
import { waitUntil } from '../support/wait'

const TONE_HZ = 500
const TONE_RADIANS = (2 * Math.PI * TONE_HZ) / 48_000
/** From an intent to the recording, with the longest buffer. */
const DELAY_FRAMES = 24_000

/** How much earlier the tone reaches the left ear. */
function itdMsOf(ears) {
  const [left, right] = ears.map((samples) => {
    const part = (wave) =>
      samples.reduce((sum, sample, frame) => sum + sample * wave(TONE_RADIANS * frame), 0)
    return Math.atan2(part(Math.cos), part(Math.sin))
  })
  return Math.atan2(Math.sin(left - right), Math.cos(left - right)) / TONE_RADIANS / 48
}

/** The largest sample that the two before it do not predict, against the tone's peak. A steady tone leaves none. */
function largestBreak(samples) {
  const unpredicted = samples
    .subarray(2)
    .map((sample, frame) => sample - 2 * Math.cos(TONE_RADIANS) * samples[frame + 1] + samples[frame])
  return peakOf(unpredicted) / peakOf(samples)
}

/** K-weighted and ungated, so that it is the same wherever in the bursts' cycle it starts. */
function weightedDbOf(ears) {
  const [left, right] = ears.map((samples) => energyOf(applyBiquads(kWeightingAt(48_000), samples)))
  return 10 * Math.log10(left + right)
}

it.runIf(needs('electron', 'sound'))(
  'the probe follows the pointer without clicks and is matched in loudness, and 16 channels fit the strip',
  async () => {
    const path = join(tempFolder(), 'tone.wav')
    writeWav(path, { sampleRateHz: 48_000, channels: [sine(TONE_HZ, 48_000, 30)] })
    const server = await startSoundServer()
    const studio = await launchStudio({ env: server.env, width: 1280, height: 720 })
    const { page } = studio
    await send(studio, 'setMonitor', { bufferFrames: 2048 })
    await studio.answerDialog(path)
    await page.getByLabel('Probe sound').selectOption('open')
    await eventually(studio, 'probe.fileName').toBe('tone.wav')
    await eventually(studio, 'transport.canPlay').toBe(true)
    await page.getByRole('button', { name: 'Probe', exact: true }).click()
    await eventually(studio, 'meters.positionSeconds').toBeGreaterThan(0.2)

    const recording = await server.record()
    async function listen(frames) {
      const start = recording.frames() + DELAY_FRAMES
      await waitUntil(() => recording.frames() > start + frames)
      return [start, start + frames]
    }
    const box = await page.getByRole('application', { name: /^Top view/ }).boundingBox()
    const pointAt = (azimuthDeg) => {
      const [angle, radius] = [(azimuthDeg * Math.PI) / 180, box.width / 2 - 4]
      return page.mouse.move(
        box.x + box.width / 2 - radius * Math.sin(angle),
        box.y + box.height / 2 - radius * Math.cos(angle),
      )
    }
    await pointAt(90)
    await page.mouse.down()
    const rests = [await listen(4800)]
    for (const fromDeg of [90, 0]) {
      for (let step = 1; step <= 9; step++) await pointAt(fromDeg - 10 * step)
      rests.push(await listen(4800))
    }
    await page.mouse.up()
    await send(studio, 'hear', { set: 'original' })
    const [, toneEnd] = await listen(0)
    await page.getByLabel('Probe sound').selectOption('noise')
    await eventually(studio, 'transport.programme.name').toBe('Noise bursts')
    const bursts = [await listen(48_000)]
    await send(studio, 'hear', { set: 'personal' })
    bursts.push(await listen(48_000))
    await page.getByRole('tab', { name: 'Monitor' }).click()
    await eventually(studio, 'transport.programme.id').toBe('demo')

    const ears = await recording.stop()
    const cut = ([start, end]) => ears.map((samples) => samples.subarray(start, end))
    const [left, ahead, right] = rests.map((span) => itdMsOf(cut(span)))
    const breaks = cut([0, toneEnd]).map(largestBreak)
    const [originalDb, personalDb] = bursts.map((span) => weightedDbOf(cut(span)))
    expect(left).toBeGreaterThan(0.6)
    expect(Math.abs(ahead)).toBeLessThan(0.02)
    expect(right).toBeLessThan(-0.6)
    expect(Math.max(...breaks)).toBeLessThan(0.002)
    expect(Math.abs(personalDb - originalDb)).toBeLessThan(0.1)

    const bed = join(tempFolder(), 'bed.wav')
    writeWav(bed, { sampleRateHz: 48_000, channels: Array(16).fill(new Float32Array(480)) })
    await send(studio, 'setLoudspeakers', { setup: { layout: LABELS.slice(0, 16).join() } })
    await studio.answerDialog(bed)
    await send(studio, 'open', { kind: 'programme' })
    const mutes = page.getByRole('region', { name: 'Transport' }).getByRole('button', { name: /^Mute / })
    await expect
      .poll(
        () =>
          mutes.evaluateAll(
            (keys) =>
              keys.filter((key) => {
                const { x, y, width, height } = key.getBoundingClientRect()
                return document.elementFromPoint(x + width / 2, y + height / 2) === key
              }).length,
          ),
        { timeout: 30_000 },
      )
      .toBe(16)
    expect(studio.errors).toEqual([])
  },
  90_000,
)
