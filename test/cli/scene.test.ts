import { execFileSync } from 'node:child_process'
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readScene, writeScene } from '../../src/main/files/lab/scene-file'
import { openSceneSounds } from '../../src/main/files/lab/scene-sounds'
import { readSofa } from '../../src/main/files/sofa/reader'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { resampleSignal } from '../../src/shared/dsp/resampling/resample'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { directConvolve, errorDb, impulse, noise } from '../support/signals'

const cwd = tempFolder()
const at = (name) => join(cwd, name)
const save = (name, content) => {
  writeFileSync(at(name), typeof content === 'string' ? content : JSON.stringify({ sources: content }))
  return at(name)
}
const sound = Float32Array.from(noise(20_000, 1), (sample) => 0.1 * sample)
mkdirSync(at('sounds'))
writeWav(at('sounds/a.wav'), { sampleRateHz: 44_100, channels: [sound] })
writeWav(at('b.wav'), { sampleRateHz: 48_000, channels: [sound.subarray(0, 5000)] })
const source = { file: 'sounds/a.wav', azimuthDeg: 30 }

describe('auricle scene', { timeout: 60_000 }, () => {
  test('without --channels it is direct convolution, with gain and start', async () => {
    const scene = save('one.json', [{ ...source, gainDb: -20, startSeconds: 0.01 }])
    expect((await auricle(['scene', scene, '-o', at('direct.wav')])).code).toBe(0)
    const pair = pairAt(viewOf((await readSofa(bundledSetPath())).set), { azimuthDeg: 30, elevationDeg: 0 })
    const placed = [...new Float32Array(441), ...sound.map((sample) => 0.1 * sample)]
    readWav(at('direct.wav')).channels.forEach((ear, side) => {
      expect(ear).toHaveLength(placed.length + 511)
      expect(errorDb(ear, directConvolve(placed, side ? pair.right : pair.left))).toBeLessThan(-120)
    })
  })

  test.runIf(needs('ffmpeg'))('FFmpeg decodes the encoded channels to the same ears', async () => {
    save('two.json', [
      source,
      {
        file: 'b.wav',
        path: [
          { timeSeconds: 0, azimuthDeg: 0 },
          { timeSeconds: 0.1, azimuthDeg: -90 },
        ],
      },
    ])
    const { stdout } = await auricle(
      'scene two.json --channels 4 --encoded e.wav --filters f.wav -o ears.wav --json'.split(' '),
      { cwd },
    )
    const help = execFileSync('ffmpeg', ['-v', 'error', '-h', 'filter=afir'], { encoding: 'utf8' })
    const afir = `afir=${help.includes('irnorm') ? 'irnorm=-1' : 'gtype=none'}`
    // FFmpeg 5.1's afir doubles its output, so its own gain is measured with a unit impulse.
    writeWav(at('unit.wav'), { sampleRateHz: 48_000, channels: [impulse(4800)] })
    const unit = execFileSync(
      'ffmpeg',
      [...'-v error -i unit.wav -i unit.wav -filter_complex'.split(' '), afir, '-f', 'f32le', '-'],
      { cwd },
    )
    const graph = `${afir}:wet=${1 / Math.round(unit.readFloatLE(0))},pan=stereo|c0=c0+c1+c2+c3|c1=c4+c5+c6+c7`
    execFileSync(
      'ffmpeg',
      [
        '-v',
        'error',
        '-i',
        'e.wav',
        '-i',
        'f.wav',
        '-filter_complex',
        graph,
        '-c:a',
        'pcm_f32le',
        'decoded.wav',
      ],
      { cwd },
    )
    const decoded = readWav(at('decoded.wav')).channels
    readWav(at('ears.wav')).channels.forEach((ear, side) =>
      expect(errorDb(decoded[side].subarray(JSON.parse(stdout).encodedLatencyFrames), ear)).toBeLessThan(
        -110,
      ),
    )
  })

  test('a missing source gets one sentence and leaves nothing', async () => {
    save('lost.json', [source, { ...source, file: 'lost.wav' }])
    const before = readdirSync(cwd)
    const { code, stderr } = await auricle(
      'scene lost.json --channels 2 --encoded x.wav -o y.wav'.split(' '),
      { cwd },
    )
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*lost\.wav[^\n]*\.\n$/)])
    expect(readdirSync(cwd)).toEqual(before)
  })
})

test('a scene as people save it reads like a clean one, and survives writing', async () => {
  const clean = readScene(save('clean.json', [source]))
  const typed =
    '\ufeff// mine\r\n{"sources": [{"file": "sounds\\\\a.wav", /* left */ "azimuthDeg": "30", "path": null,},],}'
  expect(readScene(save('typed.json', typed))).toEqual(clean)
  await writeScene(at('sounds/again.json'), clean)
  expect(readScene(at('sounds/again.json'))).toEqual(clean)
})

test.each([
  ['', /is empty/],
  ['{"sources": [', /not valid JSON/],
  ['[]', /no list named "sources"/],
  [[{ file: 'a.wav' }], /azimuthDeg is missing/],
  [[{ ...source, elevationDeg: 91 }], /at most 90/],
  [[{ file: 'a.wav', azimuth: 3 }], /azimuth" is not a known/],
  [[{ ...source, path: [2, 1].map((timeSeconds) => ({ timeSeconds, azimuthDeg: 0 })) }], /order of time/],
  [Array(1025).fill(source), /limit is 1024/],
])('broken scene %# is refused', (content, message) =>
  expect(() => readScene(save('bad.json', content))).toThrow(message),
)

test('a file of another rate streams as it resamples whole', () => {
  const sounds = openSceneSounds([{ file: at('sounds/a.wav'), startSeconds: 0 }], 48_000)
  const streamed = new Float32Array(sounds.frames)
  for (let frame = 0; frame < sounds.frames; frame += 999) sounds.read(frame, [streamed.subarray(frame)], 999)
  sounds.close()
  expect(errorDb(streamed, resampleSignal(sound, 44_100, 48_000))).toBeLessThan(-130)
})
