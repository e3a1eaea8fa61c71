import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { beforeAll, describe, expect, test } from 'vitest'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { gainToDb } from '../../src/shared/dsp/decibels'
import { toVector } from '../../src/shared/hrtf/direction'
import { harmonicsAt } from '../../src/shared/render/ambisonics/harmonics'
import { seenFrom } from '../../src/shared/render/tracking/head-pose'
import { admXml, block, chnaFor, writeBw64, xyz } from '../support/adm'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { nullOf } from '../support/null-test'
import { noise } from '../support/signals'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { eventually, send, shown } from '../support/views'
import { waitUntil } from '../support/wait'

const FRAMES = 38_400
/** Silent at both ends, where the transport fades. */
const burst = (seed, channels = 1) =>
  noise(FRAMES * channels, seed).map((each, at) =>
    Math.abs(at / channels - 16_000) < 10_000 ? each / 20 : 0,
  )

describe.runIf(needs('electron', 'sound'))('the window plays what render writes', () => {
  const cwd = tempFolder()
  let server, studio

  beforeAll(async () => {
    const objects = [
      { blocks: block(xyz(-1, 0), 0, 0.2) + block(xyz(1, 1, 1), 0.2, 0.3) + block(xyz(1, 0), 0.5, 0.3) },
      { blocks: block(`${xyz(0.3, -0.5, 0.6)}<width>0.3</width><diffuse>0.5</diffuse>`) },
    ]
    const chunks = { axml: [admXml(objects)], chna: [chnaFor(objects)] }
    writeBw64(join(cwd, 'master.wav'), { tracks: 2, frames: FRAMES, samples: burst(1, 2), chunks })
    server = await startSoundServer()
    studio = await launchStudio({ env: server.env, args: [join(cwd, 'master.wav')] })
    await send(studio, 'setMonitor', { bufferFrames: 2048 })
    await send(studio, 'setLoop', { enabled: false })
    await send(studio, 'setQualitySettings', {
      clips: ['flute'],
      directions: [{ azimuthDeg: 0, elevationDeg: 0 }],
    })
    await studio.answerDialog(join(cwd, 'p.auricle'))
    await send(studio, 'saveAs')
  })

  async function expectHeardAs(...input: string[]) {
    await eventually(studio, 'transport.canPlay').toBe(true)
    await eventually(studio, 'quality.status').toBe('done')
    const recording = await server.record()
    await send(studio, 'play')
    await sleep(300)
    await eventually(studio, 'transport.playing').toBe(false)
    const ended = recording.frames()
    await waitUntil(() => recording.frames() > ended + 12_000)
    const heard = await recording.stop()
    await auricle(['render', ...input, '--project', 'p.auricle', '--as-heard', '-o', 'out.wav'], { cwd })
    const { residualDb, gain } = nullOf(readWav(join(cwd, 'out.wav')).channels, heard)
    if (process.env.AURICLE_FIGURES) console.log(input, residualDb)
    expect(residualDb).toBeLessThan(-80)
    // The volume is at −12 dB.
    expect(gainToDb(gain)).toBeCloseTo(12, 3)
    expect(studio.errors).toEqual([])
  }

  test('of an ADM master, whose objects move on the plan', async () => {
    await eventually(studio, 'transport.programme.layout').toBe('adm')
    await expectHeardAs('master.wav')
    await studio.page.getByRole('tab', { name: 'Monitor' }).click()
    const place = () => studio.page.locator('.object').first().getAttribute('transform')
    await expect.poll(place).toMatch(/^translate\(-126.0 -?0.0\)/)
    await send(studio, 'seek', { seconds: 0.6 })
    await expect.poll(place).toMatch(/^translate\(126.0 -?0.0\)/)
  })

  test('of Ambisonics with a turned head: the same wave, encoded where the head then meets it', async () => {
    const [from, head] = [
      { azimuthDeg: 70, elevationDeg: 20 },
      { yawDeg: 110, pitchDeg: -15, rollDeg: 25 },
    ]
    for (const [name, direction] of [
      ['room', from],
      ['head', seenFrom(head, from)],
    ]) {
      const channels = Array.from(harmonicsAt(toVector(direction), 3), (gain) =>
        burst(2).map((each) => gain * each),
      )
      writeWav(join(cwd, `${name}.wav`), { sampleRateHz: 48_000, channels }, 32)
    }
    await studio.answerDialog(join(cwd, 'room.wav'))
    await send(studio, 'open', { kind: 'programme' })
    await eventually(studio, 'transport.programme.layout').toBe('ambix')
    await send(studio, 'setTracking', { ...(await shown(studio, 'tracking.settings')), source: 'sliders' })
    await send(studio, 'turnHead', head)
    await expectHeardAs('head.wav', '--layout', 'ambix')
  })
})
