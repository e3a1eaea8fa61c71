import { copyFileSync, existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { expect, test } from 'vitest'
import { readProject, writeProject } from '../../src/main/files/project-file'
import { packageRoot } from '../../src/main/files/resources'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { openSource } from '../../src/main/files/sets/source-file'
import { writeWav } from '../../src/main/files/wav/writer'
import { DEMO_PROGRAMME, newProject } from '../../src/shared/project/project'
import { tone } from '../audio/tones'
import { ffmpeg } from '../files/fixtures'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { needs } from '../support/needs'
import { noise, ringDirections, syntheticSet } from '../support/signals'

const FULL = JSON.parse(readFileSync(join(packageRoot(), 'test/fixtures/version-1-full.auricle'), 'utf8'))
const VERSION_1 = { format: 'auricle-project', version: 1, source: { kind: 'bundled' }, stack: [] }

function fileWith(name, json) {
  const path = join(tempFolder(), name)
  writeFileSync(path, JSON.stringify(json, null, 2))
  return path
}

function surroundFile(name = 'reel.wav') {
  const path = join(tempFolder(), name)
  writeWav(path, { sampleRateHz: 48_000, channels: Array.from({ length: 6 }, () => tone(4800)) })
  return path
}

const labelsIn = (main) =>
  main
    .view('transport.programme.channels')
    .map(({ label }) => label)
    .join(' ')

test('opening a project changes neither volume, device nor EQ, and starts no capture', async () => {
  const main = startMain()
  const eqPath = join(tempFolder(), 'mine.txt')
  writeFileSync(eqPath, 'Filter 1: ON PK Fc 1000 Hz Gain -3 dB Q 1\n')
  await main.send('loadHeadphoneEq', undefined, eqPath)
  await main.send('setMonitor', { volumeDb: -30 })
  await main.poll(() => main.hostState().headphoneEq).not.toBeNull()
  await main.send('play')
  const [{ headphoneEq, output }, monitor] = [main.hostState(), main.view('monitor')]

  const live = { kind: 'live', layout: 'stereo', sampleRateHz: 48_000 }
  for (const theirs of [{ volumeDb: 6, deviceName: 'Theirs' }, FULL.monitor])
    await main.studio.openFile(fileWith('theirs.auricle', { ...VERSION_1, programme: live, monitor: theirs }))
  await main
    .eventually('transport')
    .toMatchObject({ canPlay: true, playing: false, programme: { id: 'live' } })
  expect(main.view('monitor')).toEqual(monitor)
  expect(main.hostState()).toMatchObject({ headphoneEq, output, source: null })
  expect(main.view('headphones')).toMatchObject({
    names: ['mine', 'Kopfhörer'],
    chosen: { enabled: true, eq: { name: 'mine' } },
  })
  const opened = () =>
    main.hosts.flatMap(({ requests }) =>
      requests.map(({ input, output }) => [input?.device.name, output.device.name]),
    )
  expect(opened()).toEqual([[undefined, 'Stand-in']])
  expect(main.said()).toContainEqual(expect.stringContaining('Nothing is captured until you press Play'))

  await main.send('play')
  await main.poll(opened).toContainEqual(['Stand-in', 'Stand-in'])
  expect(main.said()).not.toContainEqual(expect.stringContaining('Nothing is captured'))
})

test('a study of 200 runs opens from version 1, saves, recovers, and adds nothing to the cost of an edit', async () => {
  const fit = FULL.stack.find(({ type }) => type === 'fit')
  const trials = Array.from({ length: 300 }, (_, at) => ({ ...fit.trials[0], answerDeg: at / 4 }))
  const stack = [{ ...fit, trials }]
  const listening = Array.from({ length: 200 }, (_, at) => ({ ...FULL.listening[0], id: `run ${at}`, stack }))
  const path = fileWith('study.auricle', { ...VERSION_1, stack: newProject().stack, listening })
  expect(statSync(path).size).toBeGreaterThan(10e6)

  const main = startMain()
  await main.studio.openFile(path)
  const runs = main.view('runs')
  expect([runs.length, runs[199].stack[0].trials]).toEqual([200, trials])
  await main.send('save')
  expect(statSync(path).size).toBeLessThan(2e6)
  expect(isDeepStrictEqual(readProject(path).project.listening, runs)).toBe(true)

  const copyOf = (name) => join(main.userFolder, `${name}.auricle`)
  const edit = async (gainDb) => {
    await main.send('replaceStage', { index: 2, stage: { type: 'cues', gainDb } })
    await main
      .poll(() => existsSync(copyOf('recovery')) && readProject(copyOf('recovery')).project.stack[2].gainDb)
      .toBe(gainDb)
    return statSync(copyOf('recovery-runs')).mtimeMs
  }
  expect(await edit(7)).toBe(await edit(8))
  expect(main.view('runs')).toBe(runs)
  for (const size of [JSON.stringify(main.view('document')).length, statSync(copyOf('recovery')).size])
    expect(size).toBeLessThan(3000)

  const next = startMain({ userFolder: main.userFolder })
  expect(isDeepStrictEqual(next.document.project, main.document.project)).toBe(true)
  expect(next.said()).toEqual([expect.stringContaining('so save it now')])
  await next.send('save')
  expect(next.said()).toEqual([])
})

test("version 1's recovery copy comes back with its runs", () => {
  const userFolder = tempFolder()
  copyFileSync(
    fileWith('copy', { ...VERSION_1, listening: FULL.listening }),
    join(userFolder, 'recovery.auricle'),
  )
  expect(startMain({ userFolder }).view('runs')).toMatchObject(
    FULL.listening.map(({ id, answers }) => ({ id, answers })),
  )
})

test('nothing is written that could not be read again', async () => {
  const path = fileWith('mine.auricle', VERSION_1)
  await expect(writeProject(path, { ...newProject(), qualityLimitOdg: NaN })).rejects.toThrow(
    /was not written/,
  )
  expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(VERSION_1)
})

test('a channel order stays with its file, through a save too', async () => {
  const main = startMain()
  const [reel, other, path] = [surroundFile(), surroundFile(), join(tempFolder(), 'mine.auricle')]
  await main.studio.openFile(reel)
  await main.send('setLoudspeakers', { setup: { map: 'protools' } })
  expect(labelsIn(main)).toBe('FL FC FR BL BR LFE')
  await main.send('chooseProgramme', { id: 'demo' })
  expect(labelsIn(main)).toBe('FL FR FC LFE BL BR SL SR')
  await main.studio.openFile(other)
  expect(labelsIn(main)).toBe('FL FR FC LFE BL BR')
  await main.send('save', undefined, path)
  await main.send('newProject')
  for (const file of [path, reel]) await main.studio.openFile(file)
  expect(labelsIn(main)).toBe('FL FC FR BL BR LFE')
})

test('a missing programme is located, with its order and its loop, and nothing stands in for it', async () => {
  const main = startMain()
  const [programme, loopRegion] = [
    { kind: 'file', path: 'gone.wav' },
    { startSeconds: 0, endSeconds: 0.1 },
  ]
  await main.studio.openFile(
    fileWith('mine.auricle', {
      ...VERSION_1,
      programme,
      loudspeakers: { map: 'protools' },
      monitor: { loopRegion },
    }),
  )
  expect(main.view('transport')).toMatchObject({
    programme: null,
    canPlay: false,
    missing: { name: 'gone.wav' },
  })
  expect([main.hostState().source, main.said()]).toEqual([null, [expect.stringContaining('gone.wav')]])
  await main.send('locateProgramme', undefined, surroundFile())
  expect([main.view('transport.missing'), main.said(), labelsIn(main)]).toEqual([
    undefined,
    [],
    'FL FC FR BL BR LFE',
  ])
  expect(main.hostState().loop.region).toEqual(loopRegion)
})

test('a measured room that was missing is heard once it is put back and chosen', async () => {
  const path = join(tempFolder(), 'room.sofa')
  const decaying = (seed) => noise(4800, seed).map((sample, at) => 0.1 * sample * Math.exp(-at / 1000))
  const { positions, sampleRateHz } = syntheticSet({ directions: ringDirections(45, [0]) })
  const responses = Float64Array.from(
    positions.flatMap((_, at) => [...decaying(2 * at + 1), ...decaying(2 * at + 2)]),
  )
  await writeSofa(path, { positions, sampleRateHz, taps: 4800, responses, metadata: {} })
  const room = { ...newProject().room, enabled: true, measured: (await openSource(path)).source }
  renameSync(path, `${path}.away`)
  const main = startMain()
  main.document.open({ ...newProject(), room }, null)
  await main.poll(main.said).toEqual([expect.stringContaining('room.sofa is missing')])
  renameSync(`${path}.away`, path)
  await main.send('loadMeasuredRoom', undefined, path)
  await main.poll(() => main.hostState().personalRoom).not.toBeNull()
  expect(main.said()).toEqual([])
})

test.runIf(needs('ffmpeg'))('a file that is still being decoded does not land in a new project', async () => {
  const path = join(tempFolder(), 'long.flac')
  ffmpeg(['-i', surroundFile(), path])
  const main = startMain()
  const opening = main.studio.openFile(path)
  await main.send('newProject')
  await opening
  expect([main.document.project.programme, main.hostState().source.id, main.said()]).toEqual([
    DEMO_PROGRAMME,
    'demo',
    [],
  ])
  await main.studio.openFile(path)
  expect(main.view('transport.programme.name')).toBe('long.flac')
})

test('a choice of order for the source or the room is one step, is undone as one, and is saved', async () => {
  const main = startMain()
  const [path, projectPath] = ['hrir.wav', 'mine.auricle'].map((name) => join(tempFolder(), name))
  const directions = [30, 330, 0, 135, 225, 90, 270].map((azimuthDeg) => ({ azimuthDeg, elevationDeg: 0 }))
  const { responses, taps } = syntheticSet({ directions, taps: 2048 })
  const channels = Array.from({ length: 14 }, (_, at) => responses.subarray(at * taps, (at + 1) * taps))
  writeWav(path, { sampleRateHz: 48_000, channels })
  await main.send('open', { kind: 'source' }, path)
  await main.eventually('source.assumptions.0.value').toBe('pairs')
  await main.send('setSourceReading', { speakerOrder: 'hesuvi' })
  await main.eventually('source.assumptions.0.value').toBe('hesuvi')
  await main.send('undo')
  await main.eventually('source.assumptions.0.value').toBe('pairs')
  await main.send('redo')

  await main.send('loadMeasuredRoom', undefined, path)
  expect(main.document.project.room.measured.reading).toEqual({ speakerOrder: 'pairs' })
  await main.send('setRoomReading', { speakerOrder: 'hesuvi' })
  await main.send('saveAs', undefined, projectPath)
  const { source, room } = readProject(projectPath).project
  expect([source.reading, room.measured.reading]).toEqual([
    { speakerOrder: 'hesuvi' },
    { speakerOrder: 'hesuvi' },
  ])
})
