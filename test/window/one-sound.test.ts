import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { gainToDb } from '../../src/shared/dsp/decibels'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs, referencePath } from '../support/needs'
import { nullOf } from '../support/null-test'
import { playThroughPipewire } from '../support/pipewire'
import { noise } from '../support/signals'
import { startSoundServer } from '../support/sound-server'
import { launchStudio } from '../support/studio'
import { chooseFromMenu, eventually, send, shown } from '../support/views'
import { waitUntil } from '../support/wait'

const RATE_HZ = 48_000
/** Silence first, while PipeWire is linked, and last, for the room's tail. */
const [LEAD, SOUND, TAIL] = [96_000, 12_000, 36_000]
const SETUP = {
  places: {
    FL: { azimuthDeg: 37, trimDb: -2 },
    FC: { elevationDeg: 12, trimDb: 1.5 },
    BR: { azimuthDeg: -152, trimDb: -4 },
  },
  lfeGainDb: 10,
}
const SETS = [
  ['the bundled KEMAR, with LFE low-passed', bundledSetPath(), 120],
  ...(needs('reference') ? ['ARI_dtf_nh2', 'P0081_HRIR_SONICOM_grid_48000'] : []).map((name) => [
    name,
    referencePath('sofa', 'corpus', `${name}.sofa`),
    null,
  ]),
]

describe.runIf(needs('electron', 'sound', 'ffmpeg', 'pipewire', 'fconvolver'))(
  'what the window plays',
  () => {
    const cwd = tempFolder()
    const pathOf = (name) => join(cwd, name)
    const levelsDb = []
    let server, studio

    beforeAll(async () => {
      const channels = [0, 1, 2, 3, 4, 5, 6, 7].map((channel) => {
        const samples = new Float32Array(LEAD + SOUND + TAIL)
        samples.set(
          noise(SOUND, channel + 1).map((sample) => sample / 50),
          LEAD,
        )
        return samples
      })
      writeWav(pathOf('in.wav'), { sampleRateHz: RATE_HZ, channels, channelMask: 0x63f })
      server = await startSoundServer()
      studio = await launchStudio({ env: server.env, args: [pathOf('in.wav')] })
      // The longest buffer: on a shared machine, a stall of its own must not pass for a difference.
      await send(studio, 'setMonitor', { bufferFrames: 2048 })
      await send(studio, 'setLoop', { enabled: false })
      await send(studio, 'setQualitySettings', {
        clips: ['flute'],
        directions: [{ azimuthDeg: 0, elevationDeg: 0 }],
      })
      // The bass and the cues, and no diffuse-field stage, which would take the sets' own levels away.
      await send(studio, 'removeStage', { index: 0 })
      const { measured: _, ...room } = await shown(studio, 'document.project.room')
      await send(studio, 'setRoom', { change: { ...room, enabled: true } })
    })

    async function record() {
      await eventually(studio, 'transport.canPlay').toBe(true)
      await eventually(studio, 'quality.status').toBe('done')
      await send(studio, 'seek', { seconds: 1.5 })
      const recording = await server.record()
      await send(studio, 'play')
      await eventually(studio, 'transport.playing').toBe(false)
      const ended = recording.frames()
      await waitUntil(() => recording.frames() > ended + RATE_HZ / 2)
      return recording.stop()
    }

    /** Through the dialog, with whatever it starts with. */
    async function write(menuItem, name, target?) {
      const { page } = studio
      await chooseFromMenu(studio, menuItem, pathOf(name))
      if (target) await page.getByRole('combobox', { name: 'Target' }).selectOption(target)
      await page.getByRole('button', { name: 'Choose file…' }).click()
      await page.getByText(`${target ? 'Exported' : 'Bounced'} ${name}`).waitFor()
      if (!target) return null
      const command = await page.getByRole('dialog').getByRole('code').textContent()
      await page.getByRole('button', { name: 'Close' }).click()
      return command
    }

    test.each(SETS)(
      'through %s is what is bounced, rendered and exported',
      async (name, path, lfeLowPassHz) => {
        const at = SETS.findIndex(([each]) => each === name)
        await studio.answerDialog(path)
        await send(studio, 'open', { kind: 'source' })
        await send(studio, 'setLoudspeakers', { setup: { ...SETUP, lfeLowPassHz } })
        // Background work waits for the filters and the room.
        await eventually(studio, 'maps').not.toBeNull()
        await write('Bounce…', `bounce${at}.wav`)
        for (const target of ['ffmpeg', 'convolver']) {
          const command = await write('Export…', `${target}-export${at}.wav`, target)
          execFileSync(
            'sh',
            ['-c', command.replace('IN.wav', 'in.wav').replace('OUT.wav', `${target}${at}.wav`)],
            { cwd, stdio: 'pipe' },
          )
        }
        await write('Export…', `sink${at}.wav`, 'pipewire')
        const heard = await record()
        await studio.answerDialog(pathOf(`${at}.auricle`))
        await send(studio, 'saveAs')
        const playing = playThroughPipewire(
          readFileSync(pathOf(`sink${at}.pipewire.conf`), 'utf8'),
          pathOf('in.wav'),
          pathOf(`pipewire${at}.wav`),
        )
        expect(
          await auricle(`render in.wav --project ${at}.auricle --as-heard -o render${at}.wav`.split(' '), {
            cwd,
          }),
        ).toMatchObject({ code: 0 })

        await playing
        const nulls = Object.fromEntries(
          ['bounce', 'render', 'ffmpeg', 'pipewire', 'convolver'].map((way) => [
            way,
            nullOf(readWav(pathOf(`${way}${at}.wav`)).channels, heard),
          ]),
        )
        if (process.env.AURICLE_FIGURES) console.log(name, nulls)
        for (const [way, { residualDb }] of Object.entries(nulls))
          expect.soft(residualDb, way).toBeLessThan(-80)
        // The volume is at −12 dB.
        for (const way of ['bounce', 'render', 'convolver'])
          expect.soft(gainToDb(nulls[way].gain), way).toBeCloseTo(12, 3)
        levelsDb.push(gainToDb(nulls.ffmpeg.gain))
        expect(studio.errors).toEqual([])
      },
    )

    test.runIf(SETS.length > 1)('and those sets differ in level by over 30 dB', () => {
      expect(Math.max(...levelsDb) - Math.min(...levelsDb)).toBeGreaterThan(30)
    })
  },
)
