import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { writeWav } from '../../src/main/files/wav/writer'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { impulse, ringDirections, setOf } from '../support/signals'
import { SINK_RATE_HZ, startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send } from '../support/views'

/** 10 ms, and five periods of the tone. */
const BLOCK = 480
const TONE_HZ = 500

test.runIf(needs('electron', 'sound'))(
  'the next set and Other are heard at one loudness, with no gap or click, in a list of 1,000',
  async () => {
    const folder = tempFolder()
    // Each is told by the balance of its ears, and their levels are 20 dB apart.
    for (const [name, left, right] of [
      ['a', 0.8, 0.4],
      ['c', 0.04, 0.08],
      ['d', 0.3, 0.3],
    ])
      await writeSofa(
        join(folder, `${name}.sofa`),
        setOf(ringDirections(30, [0]), () => [impulse(64, 8, left), impulse(64, 8, right)]),
      )
    for (const name of ['b', ...Array.from({ length: 996 }, (_, at) => `x${at}`)])
      writeFileSync(join(folder, `${name}.sofa`), 'not a set')
    const tone = Float32Array.from(
      { length: 40 * SINK_RATE_HZ },
      (_, frame) => 0.2 * Math.sin((2 * Math.PI * TONE_HZ * frame) / SINK_RATE_HZ),
    )
    const programme = join(tempFolder(), 'tone.wav')
    writeWav(programme, { sampleRateHz: SINK_RATE_HZ, channels: [tone, tone] })

    const server = await startSoundServer()
    const studio = await launchStudio({
      env: server.env,
      width: 1280,
      height: 720,
      args: [join(folder, 'a.sofa'), programme],
    })
    const { page } = studio
    await eventually(studio, 'transport').toMatchObject({ canPlay: true, programme: { id: 'file' } })
    await send(studio, 'setMonitor', { bufferFrames: 2048 })
    for (const index of [2, 1, 0]) await send(studio, 'removeStage', { index })
    await page.getByRole('button', { name: 'Browse' }).click()
    await studio.answerDialog(folder)
    await page.getByRole('button', { name: 'Add a folder…' }).click()
    await page.getByText('1000 sets').waitFor()
    const rows = page.getByRole('listbox', { name: 'Sets' }).getByRole('option')
    expect(await rows.count()).toBeLessThan(40)
    await rows.nth(3).hover()
    await rows.nth(3).getByText('Compare').click()
    await eventually(studio, 'transport.other').toBe('d')

    await send(studio, 'play')
    await eventually(studio, 'meters.positionSeconds').toBeGreaterThan(0.3)
    const recording = await server.record()
    await sleep(200)
    await page.keyboard.press('ArrowDown')
    await eventually(studio, 'source.name').toBe('c.sofa')
    await sleep(400)
    await page.getByRole('button', { name: 'Hear' }).click()
    await eventually(studio, 'transport.heard').toBe('other')
    await sleep(400)
    const ears = await recording.stop()

    const blocks = Array.from({ length: Math.floor(ears[0].length / BLOCK) }, (_, at) =>
      ears.map((ear) => Math.hypot(...ear.subarray(at * BLOCK, (at + 1) * BLOCK))),
    )
    const balancesDb = blocks.map(([left, right]) => Math.round(20 * Math.log10(left / right)) || 0)
    const held = balancesDb.filter((db, at) => db === balancesDb[at + 1] && db === balancesDb[at + 2])
    expect(held.filter((db, at) => db !== held[at - 1])).toEqual([6, -6, 0])
    const levelsDb = blocks.map((block) => 20 * Math.log10(Math.hypot(...block) / Math.hypot(...blocks[0])))
    // Halfway between the first two sets, their sum is 0.46 dB down.
    expect(Math.min(...levelsDb)).toBeGreaterThan(-0.5)
    expect(Math.max(...levelsDb)).toBeLessThan(0.1)
    const steepest = (samples) =>
      samples.reduce((most, each, at) => Math.max(most, Math.abs(each - (samples[at - 1] ?? each))), 0)
    for (const ear of ears) expect(steepest(ear)).toBeLessThan(1.05 * steepest(ears[0].subarray(0, BLOCK)))

    expect(await rows.nth(1).textContent()).toContain('It is not')
    await page.getByRole('searchbox').fill('x995')
    await page.getByText('1 of 1000 sets').waitFor()
    expect(studio.errors).toEqual([])
  },
  60_000,
)
