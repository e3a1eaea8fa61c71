import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { readSet, render } from '../../src/main/library/library'
import { ffmpeg } from '../files/fixtures'
import { clicks, saveWav } from '../files/programme-files'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { needs } from '../support/needs'
import { errorDb } from '../support/signals'

const BOUNCE = {
  set: 'personal',
  level: 'matched',
  headphoneEq: true,
  room: false,
  solo: true,
  mono: false,
  region: false,
  bits: 32,
  target: { by: 'none', db: 0 },
}
const WAV_ORDER = ['L', 'R', 'C', 'LFE', 'Ls', 'Rs']
/** In a shell's order. */
const stemsIn = (folder) =>
  WAV_ORDER.map((name, at) => saveWav(join(folder, `Reel.${name}.wav`), [clicks(6)[at]])).sort()
const labelsIn = (main) =>
  main
    .view('transport.programme.channels')
    .map(({ label }) => label)
    .join(' ')

function expectSame(first, second) {
  const [some, others] = [first, second].map((path) => readWav(path).channels)
  for (const ear of [0, 1]) expect(errorDb(some[ear], others[ear])).toBeLessThan(-120)
}

test('stems render as their interleaved file, and fold to stereo as BS.775 mixes them', async () => {
  const cwd = tempFolder()
  const at = (name) => join(cwd, name)
  const [set, stems] = [await readSet(), stemsIn(cwd)]
  await render(set, saveWav(at('whole.wav'), clicks(6), { mask: 0x3f }), at('a.wav'))
  await render(set, stems, at('b.wav'))
  expectSame(at('b.wav'), at('a.wav'))

  const [left, right, centre, , ...surrounds] = clicks(6)
  const mix = [left, right].map((side, ear) =>
    side.map((sample, frame) => sample + Math.SQRT1_2 * (centre[frame] + surrounds[ear][frame])),
  )
  writeWav(at('mix.wav'), { sampleRateHz: 48_000, channels: mix }, 32)
  await render(set, at('mix.wav'), at('c.wav'))
  const { stdout } = await auricle(['render', ...stems, '--layout', 'stereo', '-o', 'd.wav', '--json'], {
    cwd,
  })
  expect(JSON.parse(stdout).warnings).toEqual([
    'FC, BL and BR are folded down into stereo.',
    'Channel 4 (LFE) has no loudspeaker and is not heard.',
  ])
  expectSame(at('d.wav'), at('c.wav'))
})

test('a dropped folder is its stems, and one with no audio says so', async () => {
  const main = startMain()
  const folder = tempFolder()
  writeFileSync(join(folder, '._Reel.L.wav'), 'attributes')
  writeFileSync(join(folder, 'notes.txt'), 'From the client')
  await main.studio.openFiles([folder])
  expect(main.said()).toEqual([expect.stringContaining('holds no audio file')])
  stemsIn(folder)
  await main.studio.openFiles([folder])
  expect([main.view('transport.programme.name'), labelsIn(main)]).toEqual([
    'Reel (6 stems)',
    'FL FR FC LFE BL BR',
  ])
})

test('dropped stems are one programme, which is stored, located from one stem and bounced as render writes it', async () => {
  const main = startMain()
  const folder = tempFolder()
  const at = (...names) => join(folder, ...names)
  mkdirSync(at('stems'))
  await main.studio.openFiles(stemsIn(at('stems')))
  expect([main.view('transport.programme.name'), labelsIn(main)]).toEqual([
    'Reel (6 stems)',
    'FL FR FC LFE BL BR',
  ])
  await main.send('saveAs', undefined, at('p.auricle'))
  expect(JSON.parse(readFileSync(at('p.auricle'), 'utf8')).programme).toEqual({
    kind: 'stems',
    paths: WAV_ORDER.map((name) => `stems/Reel.${name}.wav`),
  })

  await main.send('newProject')
  renameSync(at('stems'), at('moved'))
  await main.studio.openFile(at('p.auricle'))
  await main.eventually('transport.missing.name').toBe('Reel (6 stems)')
  await main.send('locateProgramme', undefined, at('moved', 'Reel.C.wav'))
  await main.eventually('transport.canPlay').toBe(true)
  await main.send('save')
  await main.send('bounce', BOUNCE, at('bounce.wav'))
  const stems = WAV_ORDER.map((name) => at('moved', `Reel.${name}.wav`))
  await auricle(['render', ...stems, '--project', at('p.auricle'), '--as-heard', '-o', at('render.wav')])
  expectSame(at('bounce.wav'), at('render.wav'))
})

test('a guessed order is said until one of its alternatives is taken', async () => {
  const main = startMain()
  await main.studio.openFile(saveWav(join(tempFolder(), 'reel.wav'), clicks(8)))
  const take = (label) =>
    main.send(
      'readProgrammeAs',
      main.view('notices')[0].alternatives.find((each) => each.label === label).reading,
    )
  expect(main.said()).toEqual([expect.stringMatching(/^reel.wav does not say.*7.1/)])
  await take('Film order')
  expect([labelsIn(main), main.said()]).toEqual(['FL FC FR SL SR BL BR LFE', []])
  await main.send('undo')
  await take('5.1.2')
  expect([labelsIn(main), main.said()]).toEqual(['FL FR FC LFE BL BR TSL TSR', []])
})

test.runIf(needs('ffmpeg'))(
  'a container plays its widest stream and says so, until another is chosen',
  async () => {
    const cwd = tempFolder()
    const [stereo, surround] = [2, 6].map((count) =>
      saveWav(join(cwd, `${count}.wav`), clicks(count), { mask: 2 ** count - 1 }),
    )
    ffmpeg(['-i', stereo, '-i', surround, '-map', '0', '-map', '1', join(cwd, 'film.mp4')])
    const main = startMain()
    await main.studio.openFile(join(cwd, 'film.mp4'))
    expect(main.view('transport.programme.layout')).toBe('5.1')
    const [{ text, alternatives }] = main.view('notices')
    expect(text).toMatch(/2 audio streams, and only stream 1 \(5.1 aac\)/)
    await main.send('readProgrammeAs', alternatives[0].reading)
    expect([main.view('transport.programme.layout'), main.said()]).toEqual(['stereo', []])
    expect(main.document.project.programme.stream).toBe(0)
    const copy = main.hostState().source.path
    await main.send('chooseProgramme', { id: 'demo' })
    await main.poll(() => existsSync(copy)).toBe(false)

    const run = (stream) =>
      auricle(['render', 'film.mp4', '--stream', stream, '-o', 'a.wav', '--json'], { cwd })
    expect(JSON.parse((await run('0')).stdout)).toMatchObject({ layout: 'stereo', stream: 0, warnings: [] })
    expect(await run('2')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/0 \(stereo aac\) and 1 \(5.1/),
    })
  },
)
