import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { loadSource } from '../../src/main/files/sets/source-file'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { convolve } from '../../src/shared/dsp/fft'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { errorDb, noise } from '../support/signals'

const cwd = tempFolder()
const run = (line) => auricle(line.split(' '), { cwd })
const lowPass = Array.from(
  { length: 201 },
  (_, tap) =>
    Math.sin((Math.PI * tap) / 200) ** 2 * (tap === 100 ? 0.4 : Math.sin(0.4 * (tap - 100)) / (tap - 100)),
)
const sound = convolve(noise(6000, 1), lowPass).map((sample) => 0.1 * sample)
const writeScene = (name, ...sources) => writeFileSync(join(cwd, name), JSON.stringify({ sources }))
writeWav(join(cwd, 'a.wav'), { sampleRateHz: 44_100, channels: [sound] })
writeWav(join(cwd, 'eight.wav'), { sampleRateHz: 44_100, channels: Array(8).fill(sound) })
writeScene(
  'scene.json',
  { file: 'a.wav', azimuthDeg: 325 },
  { file: 'a.wav', azimuthDeg: 120, gainDb: -6, startSeconds: 0.1 },
)
writeScene('missing.json', { file: 'gone.wav', azimuthDeg: 0 })
writeFileSync(join(cwd, 'broken.json'), '{"sources": [')

it('simulates a scene and renders it as direct convolution would, to the frame', async () => {
  expect(await run('simulate-array scene.json --noise -100 -o ring.wav')).toMatchObject({
    code: 0,
    stderr: '',
  })
  const { stdout } = await run('array ring.wav --stage mirror -o ears.wav --json')
  expect(JSON.parse(stdout)).toMatchObject({ microphones: 24, order: 12, limitDb: 40 })
  expect(Math.abs(JSON.parse(stdout).trustedHz - 6000)).toBeLessThanOrEqual(500)
  const view = viewOf((await loadSource({ kind: 'bundled' })).set)
  const { channels } = readWav(join(cwd, 'ears.wav'))
  // The mirror stage swaps the ears of this symmetric set.
  for (const [channel, ear] of ['right', 'left'].entries()) {
    const [first, second] = [325, 120].map((azimuthDeg) =>
      convolve(sound, pairAt(view, { azimuthDeg, elevationDeg: 0 })[ear]),
    )
    const direct = Array.from(
      { length: 4410 + second.length },
      (_, frame) => (first[frame] ?? 0) + 10 ** (-6 / 20) * (second[frame - 4410] ?? 0),
    )
    expect(errorDb(channels[channel], direct)).toBeLessThan(-30)
  }
})

it("takes a project's stack, with further stages after it", async () => {
  const project = {
    format: 'auricle-project',
    version: 1,
    source: { kind: 'bundled' },
    stack: [{ type: 'mirror' }],
  }
  writeFileSync(join(cwd, 'mine.auricle'), JSON.stringify(project))
  const ears = async (options) => {
    expect((await run(`array ring.wav -o project.wav ${options}`)).code).toBe(0)
    return readWav(join(cwd, 'project.wav')).channels
  }
  const [left, right] = readWav(join(cwd, 'ears.wav')).channels
  expect(errorDb(left, right)).toBeGreaterThan(-10)
  expect(errorDb((await ears('--project mine.auricle'))[0], left)).toBeLessThan(-100)
  expect(errorDb((await ears('--project mine.auricle --stage mirror'))[0], right)).toBeLessThan(-60)
})

it.each([
  ['array eight.wav', 1, /8 channels.*24 microphones.*--microphones 8/],
  ['array eight.wav --microphones 8 --order 5', 2, /too high.*order 4 or lower/],
  ['simulate-array missing.json', 1, /gone\.wav/],
  ['simulate-array broken.json', 1, /broken\.json is not a scene/],
])('refuses %s in one sentence and leaves nothing', async (line, code, sentence) => {
  const before = readdirSync(cwd)
  const result = await run(`${line} -o refused.wav`)
  expect(result).toMatchObject({ code, stderr: expect.stringMatching(sentence) })
  expect(result.stderr.trim().split('\n')).toHaveLength(1)
  expect(readdirSync(cwd)).toEqual(before)
})
