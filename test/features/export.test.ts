import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { writeScene } from '../../src/main/files/lab/scene-file'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { convolve } from '../../src/shared/dsp/fft'
import { presetOf } from '../../src/shared/export/targets'
import { PROTOCOLS } from '../../src/shared/listening/protocol-list'
import { sceneSchema } from '../../src/shared/render/renderers/scene/scene'
import { AHEAD } from '../../src/shared/render/tracking/head-pose'
import { stageSchema } from '../../src/shared/stages/stack/stage-list'
import { playedBy } from '../audio/stand-in'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { needs } from '../support/needs'
import { nullOf } from '../support/null-test'
import { errorDb, noise, ringDirections, syntheticSet } from '../support/signals'
const AS_HEARD = {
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
const exportOf = (target, change = {}) => ({
  settings: presetOf(target),
  room: false,
  headphoneEq: false,
  layout: null,
  ...change,
})
/** Silent at both ends, where the transport fades. */
const CHANNELS = [1, 2, 3, 4, 5, 6].map((seed) =>
  Float32Array.from(noise(36_000, seed), (x) => x / 40)
    .fill(0, 0, 2000)
    .fill(0, 35_000),
)

async function ready() {
  const main = startMain()
  const folder = tempFolder()
  const pathOf = (name) => join(folder, name)
  writeWav(pathOf('reel.wav'), { sampleRateHz: 48_000, channels: CHANNELS, channelMask: 0x3f })
  await main.studio.openFile(pathOf('reel.wav'))
  await main.eventually('transport.canPlay').toBe(true)
  async function bounce(change = {}) {
    await main.send('bounce', { ...AS_HEARD, ...change }, pathOf('bounce.wav'))
    expect(main.said().at(-1)).toMatch(/^Bounced/)
    return readWav(pathOf('bounce.wav')).channels
  }
  async function switchRoomOn() {
    const { measured: _, ...room } = main.document.project.room
    await main.send('setRoom', { change: { ...room, enabled: true } })
    await main.poll(() => main.hostState().personalRoom).not.toBeNull()
  }
  async function loadEq() {
    writeFileSync(pathOf('eq.txt'), 'Preamp: -4 dB\nFilter 1: ON PK Fc 90 Hz Gain 4 dB Q 1\n')
    await main.send('loadHeadphoneEq', undefined, pathOf('eq.txt'))
    await main.poll(() => main.hostState().headphoneEq).not.toBeNull()
  }
  /** One pass of whatever has the headphones, from its first sound on. */
  async function record() {
    await main.send('setMonitor', { volumeDb: 0 })
    await main.send('setLoop', { enabled: false })
    const writesPass = async (count) => {
      const wanted = main.hosts[0].writes.length + count
      await main.poll(() => main.hosts[0].writes.length).toBeGreaterThan(wanted)
    }
    await writesPass(100)
    const from = main.hosts[0].writes.length
    await main.send('play')
    await main.eventually('transport.playing').toBe(false)
    await writesPass(120)
    return playedBy(main.hosts[0], from)
  }
  return { ...main, pathOf, bounce, switchRoomOn, loadEq, record }
}

test('a bounce is what the device was given, with trims, LFE, solo, the room and the headphone EQ', async () => {
  const main = await ready()
  await main.send('setLoudspeakers', {
    setup: { places: { FC: { azimuthDeg: 7, trimDb: -3 } }, lfeGainDb: 10, lfeLowPassHz: 120 },
  })
  for (const index of [2, 3, 4]) await main.send('setChannel', { index, solo: true, mute: false })
  await main.switchRoomOn()
  await main.loadEq()
  const { gain, residualDb } = nullOf(await main.record(), await main.bounce({ room: true }))
  expect(residualDb).toBeLessThan(-110)
  expect(gain).toBeCloseTo(1, 5)
  expect(main.suggested.at(-1)).toBe('reel-binaural-solo.wav')
  for (const without of [{ room: false }, { solo: false }, { headphoneEq: false }, { set: 'original' }])
    expect(
      nullOf(await main.bounce({ room: true }), await main.bounce({ room: true, ...without })).residualDb,
    ).toBeGreaterThan(-40)
  expect(main.suggested.at(-1)).toBe(main.pathOf('reel-binaural-original-solo.wav'))
})

test.each(['format', 'direct'])(
  "the Lab's scene is bounced as it is heard: %s, in the room",
  async (method) => {
    const main = await ready()
    const sources = [{ file: main.pathOf('reel.wav'), azimuthDeg: 50, elevationDeg: 10, gainDb: -3 }]
    await writeScene(main.pathOf('scene.json'), sceneSchema.parse({ sources }))
    await main.send('showPage', { page: 'scene' })
    await main.send('openScene', undefined, main.pathOf('scene.json'))
    await main.send('setSceneMethod', { method })
    await main.switchRoomOn()
    await main.eventually('scenePlots.busy').toBe(false)
    expect(nullOf(await main.record(), await main.bounce({ room: true })).residualDb).toBeLessThan(-100)
  },
)

test('a stereo bounce of one channel says so in its name, and a region is cut to the frame', async () => {
  const main = await ready()
  await main.send('setChannel', { index: 2, solo: true, mute: false })
  await main.send('setLoop', { region: { startSeconds: 0.25, endSeconds: 0.5 } })
  const [left, right] = await main.bounce({ set: 'downmix', region: true })
  expect(main.suggested.at(-1)).toBe('reel-stereo-solo.wav')
  const centre = CHANNELS[2].subarray(12_000, 24_000)
  // Five loudspeakers' power is shared among BS.775's gains, whose squares sum to 4.
  const wanted = centre.map((sample) => sample * Math.SQRT1_2 * Math.sqrt(5 / 4))
  for (const side of [left, right]) expect(errorDb(side, wanted)).toBeLessThan(-120)
})

test.runIf(needs('ffmpeg'))(
  'a bounce reaches its target as FFmpeg measures it, and refuses to clip',
  async () => {
    const main = await ready()
    const measured = (pattern) => {
      const args = [
        '-nostats',
        '-i',
        main.pathOf('bounce.wav'),
        '-af',
        'ebur128=peak=true',
        '-f',
        'null',
        '-',
      ]
      return Number(
        pattern.exec(spawnSync('ffmpeg', args, { encoding: 'utf8' }).stderr.split('Summary')[1])[1],
      )
    }
    await main.bounce({ bits: 24, target: { by: 'loudness', db: -23 } })
    expect(Math.abs(measured(/I: +(\S+) LUFS/) + 23)).toBeLessThan(0.15)
    await main.bounce({ bits: 16, target: { by: 'peak', db: -1 } })
    expect(Math.abs(measured(/Peak: +(\S+) dBFS/) + 1)).toBeLessThan(0.25)
    const before = readFileSync(main.pathOf('bounce.wav'))
    await main.send(
      'bounce',
      { ...AS_HEARD, bits: 16, target: { by: 'loudness', db: 0 } },
      main.pathOf('bounce.wav'),
    )
    expect(main.said().at(-1)).toMatch(/clip at 16 bits: choose a lower target/)
    expect(readFileSync(main.pathOf('bounce.wav')).equals(before)).toBe(true)
  },
)

test('a stage that the set refuses is refused in an export, a bounce and a test alike', async () => {
  const main = await ready()
  await writeSofa(main.pathOf('ring.sofa'), syntheticSet({ directions: ringDirections(30, [0]).slice(1, 6) }))
  await main.studio.openFile(main.pathOf('ring.sofa'))
  main.document.edit({ stack: [stageSchema.parse({ type: 'symmetry' })] })
  await main.eventually('focus.stageNotices.0.0').toMatch(/^Left out/)
  const reason = main.view('focus.stageNotices.0.0').replace('Left out. ', '')
  await main.send('chooseTest', { id: PROTOCOLS.find(({ answer }) => answer.kind === 'abx').id })
  for (const attempt of [
    ['exportSet', exportOf('sofa'), main.pathOf('out.sofa')],
    ['bounce', AS_HEARD, main.pathOf('out.wav')],
    ['startTest', { listener: '' }],
  ]) {
    for (const { id } of main.view('notices')) await main.send('dismissNotice', { id })
    await main.send(...attempt)
    expect(main.said()).toEqual([reason])
  }
  expect([readdirSync(main.pathOf('')).sort(), main.view('test.session')]).toEqual([
    ['reel.wav', 'ring.sofa'],
    null,
  ])
})

test('the project remembers its last export, and Export again writes the same file', async () => {
  const main = await ready()
  await main.send('exportSet', exportOf('hesuvi'), main.pathOf('first.wav'))
  await main.send('save', undefined, main.pathOf('mine.auricle'))
  expect(main.said()).toEqual(['Exported first.wav.'])
  await main.studio.close()
  const next = startMain({ userFolder: main.userFolder })
  await next.eventually('source.status').toBe('ready')
  expect(next.said()).toEqual([])
  await next.send('exportAgain', undefined, main.pathOf('again.wav'))
  expect(readWav(main.pathOf('again.wav')).channels).toHaveLength(14)
  expect(readFileSync(main.pathOf('again.wav')).equals(readFileSync(main.pathOf('first.wav')))).toBe(true)
})

test("a convolver's responses with the machine's EQ give the bounce", async () => {
  const main = await ready()
  await main.loadEq()
  await main.send('exportSet', exportOf('convolver', { headphoneEq: true }), main.pathOf('matrix.wav'))
  expect(main.view('exports.written')).toMatchObject({
    files: 'matrix.wav and matrix.conf',
    command: expect.stringMatching(/^fconvolver/),
  })
  const { channels } = readWav(main.pathOf('matrix.wav'))
  const bounced = await main.bounce()
  for (const ear of [0, 1]) {
    const sum = CHANNELS.map((samples, input) => convolve(samples, channels[2 * input + ear])).reduce(
      (a, b) => a.map((x, at) => x + b[at]),
    )
    expect(errorDb(bounced[ear], sum)).toBeLessThan(-110)
  }
})

test('the room follows the head while an export is under way', async () => {
  const main = await ready()
  await main.switchRoomOn()
  await main.send('setTracking', { source: 'sliders' })
  const exporting = main.send('exportSet', exportOf('sofa'), main.pathOf('large.sofa'))
  await vi.waitUntil(() => main.workers.exports.length > 0, { interval: 0 })
  const release = main.workers.exports[0].hold()
  const before = main.hostState().personalRoom
  await main.send('turnHead', { ...AHEAD, yawDeg: 40 })
  await main.poll(() => main.hostState().personalRoom !== before).toBe(true)
  expect(main.view('jobs')).toMatchObject([{ title: 'Exporting large.sofa' }])
  expect([...main.workers.jobs[0].calls, ...main.workers.filters[0].calls]).not.toContain('exportSet')
  release()
  await exporting
})
