import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { magnitudeOf } from '../../src/shared/dsp/fft'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { pairAt } from '../../src/shared/hrtf/interpolation'
import { DEFAULT_FORMAT } from '../../src/shared/render/renderers/scene/settings'
import { StackEvaluator } from '../../src/shared/stages/stack/stack'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { errorDb, noise, ringDirections, syntheticSet } from '../support/signals'

const SET = syntheticSet({ directions: ringDirections(30, [-45, 0, 45]) })
const PLAIN = {
  set: 'personal',
  level: 'plain',
  companions: true,
  headphoneEq: false,
  room: false,
  solo: false,
  mono: false,
  region: false,
  bits: 32,
  target: { by: 'none', db: 0 },
}
const SOURCES = [
  { file: 'sounds/a.wav', azimuthDeg: 30, path: [{ timeSeconds: 0.1, azimuthDeg: -90 }] },
  { file: 'sounds/more/b.wav', azimuthDeg: 120, gainDb: -3, startSeconds: 0.02 },
]

async function onPage(page) {
  const [main, cwd] = [startMain(), tempFolder()]
  const at = (name) => join(cwd, name)
  mkdirSync(at('sounds/more'), { recursive: true })
  SOURCES.forEach(({ file }, seed) => {
    const samples = Float32Array.from(noise(6000, seed + 1), (sample) => 0.05 * sample)
    writeWav(at(file), { sampleRateHz: 44_100, channels: [samples] })
  })
  writeFileSync(at('scene.json'), JSON.stringify({ sources: SOURCES }))
  await writeSofa(at('set.sofa'), SET)
  await main.studio.openFile(at('set.sofa'))
  await main.send('showPage', { page })
  return {
    ...main,
    at,
    async run(line) {
      expect((await auricle(line.split(' '), { cwd })).code).toBe(0)
    },
    expectSame(name, wantedName) {
      const [got, wanted] = [name, wantedName].map((each) => readWav(at(each)).channels)
      expect(got.map(({ length }) => length)).toEqual(wanted.map(({ length }) => length))
      wanted.forEach((channel, index) => {
        expect(channel.some((sample) => sample !== 0)).toBe(true)
        expect(errorDb(got[index], channel)).toBeLessThan(-120)
      })
    },
  }
}

test('the scene page writes what `auricle scene` writes, and replaces no file unasked', async () => {
  const main = await onPage('scene')
  const { at } = main
  await main.send('openScene', undefined, at('scene.json'))
  await main.send('setSceneFormat', { format: { ...DEFAULT_FORMAT, channels: 3, weight: 'front' } })
  await main.send('saveProject', undefined, at('p.auricle'))
  await main.send('bounce', { ...PLAIN, room: true }, at('ears.wav'))
  expect(main.said().at(-1)).toMatch(/Also wrote ears-encoded.wav and ears-filters.wav\.$/)
  await Promise.all([
    main.run(
      'scene scene.json --project p.auricle --channels 3 --weight front --encoded e.wav --filters f.wav -o o.wav',
    ),
    main.run('scene scene.json --project p.auricle -o d.wav'),
  ])
  main.expectSame('ears.wav', 'o.wav')
  main.expectSame('ears-encoded.wav', 'e.wav')
  main.expectSame('ears-filters.wav', 'f.wav')

  const before = readdirSync(at('.'))
  writeFileSync(at('ears-filters.wav'), 'mine')
  main.dialogs.confirm = async () => false
  await main.send('bounce', PLAIN, at('ears.wav'))
  expect(readFileSync(at('ears-filters.wav'), 'utf8')).toBe('mine')
  await main.send('setSceneMethod', { method: 'direct' })
  await main.send('bounce', PLAIN, at('direct.wav'))
  expect(main.said().at(-1)).toMatch(/^Direct convolution has no encoded channels/)
  expect(readdirSync(at('.'))).toEqual(before)
  await main.send('bounce', { ...PLAIN, companions: false }, at('direct.wav'))
  main.expectSame('direct.wav', 'd.wav')

  await main.eventually('scenePlots.busy').toBe(false)
  const { data, direct } = main.view('scenePlots')
  const { right } = pairAt(new StackEvaluator(viewOf(SET)).apply(main.document.project.stack).view, {
    azimuthDeg: 120,
    elevationDeg: 0,
  })
  expect(data).toBeNull()
  const shown = direct.filtersDb.right[1].map((db) => 10 ** (db / 20))
  expect(errorDb(shown, magnitudeOf(right, 1024).slice(1))).toBeLessThan(-120)
})

test('the array page writes what `simulate-array` and `array` write', async () => {
  const main = await onPage('array')
  const { at } = main
  const ring = { ...main.document.project.array.ring, microphones: 8, order: 3, limitDb: 20 }
  await main.send('setArray', { ring, noiseDbfs: -70, yawDeg: 25 })
  await main.send('simulateArray', { scene: 'file' }, at('scene.json'))
  await main.send('save', undefined, at('p.auricle'))
  await main
    .poll(() => (main.view('array'), main.activities.current))
    .toMatchObject({ kind: 'array', preparing: false })
  await main.send('bounce', PLAIN, at('ears.wav'))
  await main.run('simulate-array scene.json --microphones 8 --noise -70 -o r.wav')
  await main.run('array r.wav --project p.auricle --microphones 8 --order 3 --limit 20 --yaw 25 -o o.wav')
  main.expectSame('ears-ring.wav', 'r.wav')
  main.expectSame('ears.wav', 'o.wav')
})

test('a scene opens without its sounds, one Locate finds them all, and Save keeps it', async () => {
  const main = await onPage('scene')
  const { at } = main
  const problems = () => main.view('scene.sounds').map(({ problem }) => problem)
  renameSync(at('sounds'), at('moved'))
  await main.send('openScene', undefined, at('scene.json'))
  expect(problems()).toEqual([expect.stringContaining('a.wav'), expect.stringContaining('b.wav')])
  await main.send('askForBounce')
  expect(main.said().at(-1)).toMatch(/locate it or remove it/)
  await main.send('locateSceneSound', { index: 0 }, at('set.sofa'))
  expect(main.view('scene.unsaved')).toBe(false)
  await main.send('locateSceneSound', { index: 0 }, at('moved/a.wav'))
  expect(problems()).toEqual([null, null])
  expect(main.view('history.undo')).toBe('Change sources')

  await main.send('save')
  expect(JSON.parse(readFileSync(at('scene.json'), 'utf8')).sources).toMatchObject([
    { file: 'moved/a.wav', path: [{ azimuthDeg: -90 }] },
    { file: 'moved/more/b.wav' },
  ])
  expect(main.suggested).toEqual([])
  await main.send('saveAs', undefined, at('copy.json'))
  expect([main.view('scene.name'), existsSync(at('copy.json')), main.document.path]).toEqual([
    'copy.json',
    true,
    null,
  ])
  await main.send('saveProject', undefined, at('p.auricle'))
  await main.send('setSceneFormat', { format: { ...DEFAULT_FORMAT, channels: 3 } })
  await main.send('save')
  expect(JSON.parse(readFileSync(at('p.auricle'), 'utf8')).sceneFormat.channels).toBe(3)

  const path = [2, 1].map((timeSeconds) => ({ timeSeconds, azimuthDeg: 0 }))
  await main.send('setScenePath', { index: 1, path })
  expect([main.said().at(-1), main.view('scene.unsaved')]).toEqual([
    expect.stringContaining('order of time'),
    false,
  ])
})
