import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { decodeToWav } from '../../src/main/files/programme/ffmpeg'
import { openWav, readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { noise } from '../support/signals'

function folderWithFilm() {
  const cwd = tempFolder()
  const channels = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => noise(9000, seed).map((sample) => sample / 8))
  writeWav(join(cwd, 'film.wav'), { sampleRateHz: 44_100, channels, channelMask: 0x63f }, 24)
  return cwd
}

it('takes the same loudspeakers from flags and from a project', async () => {
  const cwd = folderWithFilm()
  const loudspeakers = {
    layout: '7.1-paper',
    places: { FC: { elevationDeg: 20, trimDb: -3 } },
    map: 'alsa',
    lfeGainDb: 10,
    lfeLowPassHz: 80,
  }
  writeFileSync(
    join(cwd, 'p.auricle'),
    JSON.stringify({
      format: 'auricle-project',
      version: 1,
      source: { kind: 'bundled' },
      stack: [],
      loudspeakers,
    }),
  )
  const flags =
    '--layout 7.1-paper --speaker fc:elevationDeg=20,trimDb=-3 --map ALSA --lfe-gain 10 --lfe-low-pass 80'
  const { stdout } = await auricle(`render film.wav -o a.wav --json ${flags}`.split(' '), { cwd })
  await auricle('render film.wav -o b.wav --project p.auricle'.split(' '), { cwd })
  const { channels, ...rest } = JSON.parse(stdout)
  expect(rest).toMatchObject({ layout: '7.1-paper', lfeGainDb: 10, lfeLowPassHz: 80 })
  expect(channels[2].direction.azimuthDeg).toBe(150)
  expect(channels[4]).toEqual({ label: 'FC', direction: { azimuthDeg: 0, elevationDeg: 20 }, trimDb: -3 })
  expect(readFileSync(join(cwd, 'a.wav')).equals(readFileSync(join(cwd, 'b.wav')))).toBe(true)
})

it.each([
  ['film.wav --speaker TFL:trimDb=1', 1, /no loudspeaker TFL/],
  ['film.wav --speaker FL:trim=1', 2, /--speaker needs/],
  ['film.wav --map FL,FR', 1, /lists 2 channels, but film.wav has 8/],
  ['song.flac', 1, /^[^\n]*song.flac is not a WAV file, and other formats need FFmpeg[^\n]*\n$/],
])('refuses %s, with no FFmpeg', async (args, code, sentence) => {
  const cwd = folderWithFilm()
  writeFileSync(join(cwd, 'song.flac'), 'fLaC')
  const result = await auricle(`render -o out.wav ${args}`.split(' '), {
    cwd,
    env: { PATH: cwd, TMPDIR: cwd },
  })
  expect(result).toMatchObject({ code, stderr: expect.stringMatching(sentence) })
  expect(readdirSync(cwd).filter((name) => /^out|decoded/.test(name))).toEqual([])
})

it.runIf(needs('ffmpeg'))(
  'decodes FLAC to the sample under any name, and refuses a damaged one',
  async () => {
    const cwd = folderWithFilm()
    const flac = join(cwd, "-i $(a) 'b' %d é.flac")
    execFileSync('ffmpeg', ['-v', 'error', '-i', join(cwd, 'film.wav'), flac])
    const decoded = await decodeToWav(flac, () => {})
    const wav = openWav(decoded.path)
    wav.close()
    expect(wav.channelMask).toBe(0x63f)
    expect(readWav(decoded.path)).toEqual(readWav(join(cwd, 'film.wav')))
    decoded.discard()
    expect(existsSync(decoded.path)).toBe(false)

    writeFileSync(flac, readFileSync(flac).subarray(0, -5000))
    await expect(decodeToWav(flac, () => {})).rejects.toThrow(/FFmpeg cannot decode .*: it is damaged/)
  },
)

it.runIf(needs('ffmpeg'))(
  'keeps a channel in its place through Ogg and AAC, and refuses a playlist',
  async () => {
    const cwd = tempFolder()
    const tone = Float32Array.from({ length: 9600 }, (_, frame) => Math.sin(frame / 10) / 2)
    const channels = [0, 1, 2, 3, 4, 5].map((channel) => (channel === 2 ? tone : [0]))
    writeWav(join(cwd, 'a.wav'), { sampleRateHz: 48_000, channels, channelMask: 0x3f })
    execFileSync('ffmpeg', ['-v', 'error', '-i', 'a.wav', 'a.ogg', 'a.m4a'], { cwd })
    for (const name of ['a.ogg', 'a.m4a']) {
      const { path, discard } = await decodeToWav(join(cwd, name), () => {})
      const sounding = readWav(path).channels.map((samples) => samples.some((sample) => sample > 0.1))
      discard()
      expect(sounding, name).toEqual([false, false, true, false, false, false])
    }
    writeFileSync(join(cwd, 'list.mp3'), 'ffconcat version 1.0\nfile a.wav\n')
    await expect(decodeToWav(join(cwd, 'list.mp3'), () => {})).rejects.toThrow(/not in an audio format/)
  },
)
