import { execFileSync } from 'node:child_process'
import { renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { writeProject } from '../../src/main/files/project-file'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { openSource } from '../../src/main/files/sets/source-file'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { dbToGain } from '../../src/shared/dsp/decibels'
import { nearestIndex } from '../../src/shared/hrtf/grid'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { newProject } from '../../src/shared/project/project'
import { peakOf } from '../audio/tones'
import { playThroughEqualizerApo } from '../files/equalizer-apo'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { nullOf } from '../support/null-test'
import { errorDb, noise, ringDirections, syntheticSet } from '../support/signals'
import { ON_WINDOWS, typed } from '../support/system'

const cwd = tempFolder()
const pathOf = (name) => join(cwd, name)
const earsOf = (name) => readWav(pathOf(name)).channels
const SETUP = {
  places: { FL: { azimuthDeg: 40, trimDb: -3 }, TFR: { elevationDeg: 30, trimDb: 2 } },
  lfeGainDb: 10,
  lfeLowPassHz: 100,
}

async function run(line, ...more) {
  const { code, stdout } = await auricle([...line.split(' '), ...more, '--json'], { cwd })
  expect(code, stdout).toBe(0)
  return JSON.parse(stdout)
}

function programme(count) {
  const channels = Array.from({ length: count }, (_, channel) => {
    const samples = new Float32Array(24_000)
    samples.set(noise(2000, channel + 1).map((sample) => sample / 20))
    return samples
  })
  writeWav(pathOf(`in${count}.wav`), {
    sampleRateHz: 48_000,
    channels,
    channelMask: { 2: 3, 6: 0x3f, 8: 0x63f, 12: 0x2d63f }[count],
  })
  return channels
}

async function project(name, loudspeakers, room = false) {
  const fresh = newProject()
  const source = (await openSource(pathOf('quiet.sofa'))).source
  const parts = {
    source,
    stack: [],
    room: { ...fresh.room, enabled: room },
    loudspeakers: { ...fresh.loudspeakers, ...loudspeakers },
  }
  await writeProject(pathOf(name), { ...fresh, ...parts })
}

beforeAll(async () => {
  const set = syntheticSet({ directions: ringDirections(10, [-30, 0, 30, 45, 60]) })
  await writeSofa(pathOf('loud.sofa'), set)
  await writeSofa(pathOf('quiet.sofa'), { ...set, responses: set.responses.map((tap) => tap / 32) })
  await project('heights.auricle', { ...SETUP, layout: '7.1.4' }, true)
  for (const count of [2, 6, 8, 12]) programme(count)
})

test("as heard, the set's own level does not matter, and a plain render says how far LFE is from that", async () => {
  const [loud, quiet] = await Promise.all(
    ['loud', 'quiet'].map((name) => run(`render in8.wav --hrtf ${name}.sofa --as-heard -o ${name}.wav`)),
  )
  expect([loud.warnings, quiet.warnings, quiet.asHeard]).toEqual([[], [], true])
  expect(errorDb(earsOf('quiet.wav')[0], earsOf('loud.wav')[0])).toBeLessThan(-120)

  const { warnings } = await run('render in8.wav --hrtf quiet.sofa -o plain.wav')
  const [, excessDb] = /^LFE is (\S+) dB louder.*--as-heard/.exec(warnings[0])
  await run(`render in8.wav --hrtf quiet.sofa --lfe-gain -${excessDb} -o mended.wav`)
  expect(nullOf(earsOf('mended.wav'), earsOf('quiet.wav')).residualDb).toBeLessThan(-45)
  writeWav(pathOf('no-lfe.wav'), {
    sampleRateHz: 48_000,
    channels: programme(8).with(3, new Float32Array(24_000)),
    channelMask: 0x63f,
  })
  expect((await run('render no-lfe.wav --hrtf quiet.sofa -o plain.wav')).warnings).toEqual([])
})

test.runIf(needs('fconvolver'))(
  'fconvolver plays 7.1.4 in its room from a folder that was moved, whatever the name',
  async () => {
    const { companion, warnings } = await run(
      'personalize --project heights.auricle --target convolver -o',
      'my "mix".wav',
    )
    expect(warnings).toEqual([expect.stringContaining('mcfx_convolver cannot read')])
    const moved = tempFolder()
    for (const name of [companion, 'my "mix".wav']) renameSync(pathOf(name), join(moved, name))
    execFileSync('fconvolver', [join(moved, companion), 'in12.wav', 'convolved.wav'], { cwd, stdio: 'pipe' })
    await run('render in12.wav --project heights.auricle --as-heard -o heard.wav')
    const { gain, residualDb } = nullOf(earsOf('convolved.wav'), earsOf('heard.wav'))
    expect([gain, residualDb < -100]).toEqual([expect.closeTo(1, 4), true])
  },
)

test("Equalizer APO's commands give the same sound, and leave a device that does not suit them alone", async () => {
  const { companion, command } = await run(
    'personalize --project heights.auricle --target equalizer-apo -o apo.wav',
  )
  expect([companion, command]).toEqual(['apo.txt', `Include: ${pathOf('apo.txt')}`])
  await run('render in12.wav --project heights.auricle --as-heard -o apo-heard.wav')
  const inputs = programme(12)
  const [left, right, ...others] = playThroughEqualizerApo(pathOf(companion), inputs)
  earsOf('apo-heard.wav').forEach((ear, side) =>
    expect(errorDb([left, right][side], ear.subarray(0, 24_000))).toBeLessThan(-110),
  )
  expect(others.map(peakOf)).toEqual(Array(10).fill(0))
  expect(playThroughEqualizerApo(pathOf(companion), inputs, 44_100)[0]).toBe(inputs[0])
  expect(playThroughEqualizerApo(pathOf(companion), inputs.slice(0, 2))[0]).toBe(inputs[0])
})

test('the 7.1 formats carry places and trims, and say what they leave out', async () => {
  const moved = await run('personalize --project heights.auricle --target hesuvi -o moved.wav')
  expect(moved.warnings).toEqual([
    expect.stringContaining('leaves out TFL, TFR, TBL and TBR'),
    expect.stringContaining('no LFE response'),
    expect.stringContaining('add --room project'),
  ])
  const view = viewOf((await readSofa(pathOf('quiet.sofa'))).set)
  const { left } = view.pair(nearestIndex(view.positions, { azimuthDeg: 40, elevationDeg: 0 }))
  expect(
    errorDb(
      earsOf('moved.wav')[0],
      left.map((tap) => tap * dbToGain(-3)),
    ),
  ).toBeLessThan(-130)
})

test.each([
  ['sparta', /SPARTA keeps one gain and phase/],
  ['makemhr --grid source', /makemhr keeps about 64 taps/],
])('a room for %s is warned of', async (target, warning) => {
  expect(
    (await run(`personalize quiet.sofa --room control -o room.sofa --target ${target}`)).warnings,
  ).toContainEqual(expect.stringMatching(warning))
})

describe.runIf(needs('ffmpeg'))('the printed command plays what is heard', () => {
  test.each([
    ['ffmpeg', 6, { layout: '5.1', lfeLowPassHz: null }, '', -110],
    ['ffmpeg', 8, {}, '', -110],
    ['libmysofa', 8, { lfeLowPassHz: null }, '', -110],
    [
      'libmysofa',
      12,
      {
        layout: '7.1.4',
        places: {
          ...SETUP.places,
          TFR: { azimuthDeg: -40 },
          TFL: { azimuthDeg: 40 },
          TBL: { azimuthDeg: 130 },
          TBR: { azimuthDeg: -130 },
        },
      },
      '',
      -80,
    ],
    ['libmysofa', 2, { layout: 'stereo' }, '', -110],
    ['libmysofa', 6, { layout: '5.1' }, ' --room project', -80],
  ])('%s with %i channels and %j%s', async (target, count, change, room, limitDb) => {
    // sofalizer takes the nearest measured direction, so every loudspeaker stands on one.
    const backs = { BL: { azimuthDeg: 140 }, BR: { azimuthDeg: -140 }, SL: { azimuthDeg: 70 } }
    await project(
      'mine.auricle',
      { ...SETUP, ...change, places: { ...SETUP.places, ...backs, ...change.places } },
      room !== '',
    )
    const name = `it's [a], b;c${ON_WINDOWS ? ' & %OS% é' : ':'}d.${target === 'ffmpeg' ? 'wav' : 'sofa'}`
    const { command } = await run(`personalize --project mine.auricle --target ${target}${room} -o`, name)
    rmSync(pathOf('OUT.wav'), { force: true })
    typed(command.replace('IN.wav', `in${count}.wav`), cwd)
    await run(`render in${count}.wav --project mine.auricle --as-heard -o mine.wav`)
    expect(nullOf(earsOf('OUT.wav'), earsOf('mine.wav')).residualDb).toBeLessThan(limitDb)
  })
})
