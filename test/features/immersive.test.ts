import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { kindOfFile } from '../../src/main/files/file-kinds'
import { fieldOfCoreAudio } from '../../src/main/files/programme/ambisonics'
import { describeFor, openProgramme, prepareProgramme } from '../../src/main/files/programme/programmes'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { readSet, render } from '../../src/main/library/library'
import { energyOf } from '../../src/shared/dsp/fft'
import { Refusal } from '../../src/shared/refusal'
import { harmonicsAt } from '../../src/shared/render/ambisonics/harmonics'
import { bigEndian, cafOf, clicks, ixmlOf, saveWav } from '../files/programme-files'
import { admXml, block, chnaFor, jump, writeBw64, xyz } from '../support/adm'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { startMain } from '../support/main'
import { needs, referencePath } from '../support/needs'
import { errorDb, impulse, noise } from '../support/signals'

const BOUNCE = {
  set: 'personal',
  level: 'matched',
  headphoneEq: true,
  room: true,
  solo: true,
  mono: false,
  region: false,
  bits: 32,
  target: { by: 'none', db: 0 },
}
const folder = tempFolder()
const at = (name) => join(folder, name)
const levelDb = (signal) => 10 * Math.log10(energyOf(signal))

/** A wave from the left, ahead and above, as AmbiX and by Furse and Malham's own formulas. */
const [x, y, z] = [0.48, 0.8, 0.36]
const AMBIX = [...harmonicsAt([x, y, z], 3)]
const FUMA = {
  W: Math.SQRT1_2,
  X: x,
  Y: y,
  Z: z,
  R: 1.5 * z * z - 0.5,
  S: 2 * z * x,
  T: 2 * y * z,
  U: x * x - y * y,
  V: 2 * x * y,
  K: (z * (5 * z * z - 3)) / 2,
  L: Math.sqrt(135 / 256) * x * (5 * z * z - 1),
  M: Math.sqrt(135 / 256) * y * (5 * z * z - 1),
  N: Math.sqrt(27 / 4) * z * (x * x - y * y),
  O: Math.sqrt(27) * x * y * z,
  P: x * (x * x - 3 * y * y),
  Q: y * (3 * x * x - y * y),
}
const wave = (gains, frames = 2000) => gains.map((gain) => noise(frames, 1).map((each) => 0.2 * gain * each))
function floats(name, channels) {
  writeWav(at(name), { sampleRateHz: 48_000, channels }, 32)
  return at(name)
}

function asAmb(path) {
  const bytes = readFileSync(path)
  Buffer.from('2107d3118644c8c1ca000000', 'hex').copy(bytes, bytes.indexOf('fmt ') + 36)
  writeFileSync(path, bytes)
  return path
}

/** What a file is taken as, and its first frame as it is played. */
async function opened(path, layout?) {
  const prepared = await prepareProgramme({ kind: 'file', path }, () => undefined)
  try {
    const {
      layout: { name },
      assumptions,
      conversion,
    } = layout ? describeFor(prepared, layout) : prepared.describe(null)
    const source = openProgramme(prepared.playable, conversion)
    const frame = new Float32Array(source.channels)
    source.read(frame, 1)
    source.close()
    const others = assumptions.flatMap(({ alternatives }) =>
      alternatives.flatMap(({ reading }) => reading.layout ?? []),
    )
    return { name, said: assumptions.map(({ text }) => text).join(' '), others, frame }
  } finally {
    prepared.discard()
  }
}
const relative = (frame) => frame.map((each) => each / frame[0])

function writeMaster(name) {
  const objects = [
    { blocks: block(xyz(-1, 0), 0, 1) + block(xyz(1, 1) + jump(0.01), 1, 3) },
    { blocks: block(xyz(1, 0, 1)) },
  ]
  const chunks = { axml: [admXml(objects)], chna: [chnaFor(objects)] }
  return writeBw64(at(name), {
    tracks: 2,
    frames: 192_000,
    samples: noise(4000, 1).map((each) => each / 4),
    chunks,
  })
}

describe('Ambisonics', () => {
  test('FuMa becomes AmbiX to third order, and with fewer orders in height', async () => {
    expect(
      errorDb(relative((await opened(floats('full.wav', wave(Object.values(FUMA))), 'fuma')).frame), AMBIX),
    ).toBeLessThan(-120)
    const { frame, said } = await opened(
      asAmb(floats('flat.wav', wave([...'WXYUV'].map((letter) => FUMA[letter])))),
    )
    expect(said).toMatch('holds WXYUV')
    expect(
      errorDb(
        relative(frame),
        AMBIX.slice(0, 9).map((gain, acn) => ([2, 5, 6, 7].includes(acn) ? 0 : gain)),
      ),
    ).toBeLessThan(-120)
    await expect(opened(at('flat.wav'), 'ambix')).rejects.toThrow(
      'has 5 channels, but AmbiX has 4, 9, 16, 25, 36, 49 or 64',
    )
  })

  test('is recognised where the file says so, in the order that it says', async () => {
    const order = [0, 3, 1, 2]
    const named = saveWav(at('acn.wav'), wave(order.map((acn) => AMBIX[acn])), {
      chunks: {
        iXML: ixmlOf(
          order.map((acn) => `ACN${acn}-FOA`),
          'FUNCTION',
        ),
      },
    })
    asAmb(saveWav(at('b.wav'), wave(Object.values(FUMA).slice(0, 4))))
    for (const [path, name] of [
      [named, 'ambix'],
      [at('b.wav'), 'fuma'],
    ])
      for (const layout of [undefined, name]) {
        const found = await opened(path, layout)
        expect(found).toMatchObject({ name, said: '' })
        expect(errorDb(relative(found.frame), AMBIX.slice(0, 4))).toBeLessThan(-50)
      }
    await expect(opened(named, 'stereo')).rejects.toThrow('no loudspeakers to fold into stereo')
  })

  test.each([
    [AMBIX.slice(0, 4), 'ambix', ['fuma', 'FL,FR,BL,BR']],
    [Object.values(FUMA).slice(0, 4), 'fuma', ['ambix', 'FL,FR,BL,BR']],
    [Object.values(FUMA), 'fuma', ['ambix', '9.1.6']],
    [AMBIX.slice(0, 9), 'ambix', ['fuma', '7.0.2']],
    [[1, 1, 1, 1], 'ambix', ['fuma', 'FL,FR,BL,BR']],
    [new Array(9).fill(1), '7.0.2', ['ambix', 'fuma']],
    [new Array(16).fill(1), '9.1.6', ['ambix', 'fuma']],
    [[...harmonicsAt([x, y, z], 7)], 'ambix', []],
  ])(
    'unlabelled channels (%#) say what they are taken as, and what else they may be',
    async (gains, name, others) => {
      expect(await opened(floats('plain.wav', wave(gains)))).toMatchObject({
        name,
        others,
        said: expect.stringContaining('is taken as'),
      })
    },
  )

  test('a quadraphonic mask is believed, and a short master is no set', async () => {
    expect(await opened(saveWav(at('quad.wav'), clicks(4), { mask: 0x33 }))).toMatchObject({
      name: 'FL,FR,BL,BR',
      said: '',
    })
    const chna = chnaFor(Array.from({ length: 14 }, () => ({ blocks: '' })))
    const responses = Array.from({ length: 14 }, () => impulse(256, 10, 0.5))
    expect(kindOfFile(saveWav(at('set.wav'), responses))).toBe('source')
    expect(kindOfFile(saveWav(at('set.wav'), responses, { chunks: { chna } }))).toBe('programme')
  })

  /** Two stored channels make first order, and a third is not Ambisonics. */
  const matrixChunk = Buffer.concat([
    Buffer.from('1ad318c300e55576be2d0dca2460bc89', 'hex'),
    bigEndian(4, 2, ...new Uint32Array(Float32Array.of(1, 0, 0.5, 1, 0, 0, -0.25, 0).buffer)),
  ])

  test.runIf(needs('ffmpeg'))("a CAF file's matrix or layout tag is applied", async () => {
    const plain = cafOf(3, bigEndian(0, 0, 0))
    const data = plain.indexOf('data')
    writeFileSync(
      at('a.caf'),
      Buffer.concat([
        plain.subarray(0, data),
        Buffer.from('uuid'),
        bigEndian(0, matrixChunk.length),
        matrixChunk,
        plain.subarray(data),
      ]),
    )
    expect(await opened(at('a.caf'))).toMatchObject({
      name: 'ambix',
      frame: Float32Array.of(0.5, 0.25, 0, -0.125),
      said: expect.stringContaining('1 channel beside'),
    })
    writeFileSync(at('b.caf'), cafOf(4, bigEndian((107 << 16) | 4, 0, 0)))
    expect(await opened(at('b.caf'))).toMatchObject({
      name: 'fuma',
      said: '',
      frame: Float32Array.of(Math.SQRT1_2, 0, 0, 0),
    })
  })

  test('a damaged matrix gives one that fits the file, or a refusal', () => {
    const edits = fc.array(fc.tuple(fc.integer({ min: 16, max: matrixChunk.length - 1 }), fc.nat(255)), {
      maxLength: 3,
    })
    fc.assert(
      fc.property(edits, fc.oneof(fc.constant(999), fc.integer({ min: 16, max: 56 })), (changes, length) => {
        const body = Buffer.from(matrixChunk)
        for (const [place, value] of changes) body[place] = value
        try {
          const { layout, conversion } = fieldOfCoreAudio(
            'a.caf',
            { layout: null, uuids: [body.subarray(0, length)] },
            3,
          )
          return (
            conversion.matrix.length === layout.channels.length &&
            conversion.matrix.every((row) => row.length === 3 && row.every(Number.isFinite))
          )
        } catch (error) {
          return error instanceof Refusal && error.message.startsWith('a.caf')
        }
      }),
      { seed: 19, numRuns: 1000 },
    )
  })

  test('the window offers it in one step, and bounces it in the room as render writes it', async () => {
    const main = startMain()
    await main.studio.openFile(floats('nine.wav', wave([...AMBIX.slice(0, 4), 0, 0, 0, 0, 0])))
    await main.send(
      'readProgrammeAs',
      main.view('notices')[0].alternatives.find(({ label }) => label === 'AmbiX').reading,
    )
    expect([main.view('transport.programme.field'), main.said()]).toEqual([{ name: 'ambix', order: 2 }, []])
    await main.eventually('transport.canPlay').toBe(true)
    await main.send('bounce', { ...BOUNCE, room: false }, at('dry.wav'))
    const { measured: _, ...room } = main.document.project.room
    await main.send('setRoom', { change: { ...room, enabled: true } })
    await main.send('saveAs', undefined, at('p.auricle'))
    await main.send('bounce', BOUNCE, at('bounce.wav'))
    const { stdout } = await auricle([
      'render',
      at('nine.wav'),
      '--project',
      at('p.auricle'),
      '--as-heard',
      '-o',
      at('render.wav'),
      '--json',
    ])
    expect(JSON.parse(stdout)).toMatchObject({ layout: 'ambix', order: 2, warnings: [] })
    const [dry, bounced, rendered] = ['dry', 'bounce', 'render'].map(
      (name) => readWav(at(`${name}.wav`)).channels,
    )
    for (const ear of [0, 1]) expect(errorDb(bounced[ear], rendered[ear])).toBeLessThan(-120)
    expect(levelDb(dry[0]) - levelDb(dry[1])).toBeGreaterThan(3)
    expect(levelDb(bounced[0].subarray(4000))).toBeGreaterThan(levelDb(dry[0].subarray(4000)) + 20)
    expect(Math.abs(levelDb([...bounced[0], ...bounced[1]]) - levelDb([...dry[0], ...dry[1]]))).toBeLessThan(
      1.5,
    )
  })
})

describe('an ADM master', () => {
  test('renders as its 7.1.4 would, says what it is, and takes no channel map', async () => {
    const [set, path, warnings] = [await readSet(), writeMaster('master.wav'), []]
    expect(await render(set, path, at('a.wav'), { onWarning: (text) => warnings.push(text) })).toMatchObject({
      layout: 'adm',
    })
    expect(warnings).toEqual([expect.stringMatching(/2 objects.*not Dolby's binaural render/)])
    const [first, second] = readWav(path).channels
    const panned = Array.from({ length: 12 }, (_, to) =>
      to === 6 ? first : second.map((each) => (to === 9 || to === 11 ? Math.SQRT1_2 * each : 0)),
    )
    await render(set, floats('panned.wav', panned), at('b.wav'))
    expect(errorDb(readWav(at('a.wav')).channels[1], readWav(at('b.wav')).channels[1])).toBeLessThan(-120)
    await expect(render(set, path, at('c.wav'), { map: 'protools' })).rejects.toThrow('no effect')
    expect(await opened(path, 'stereo')).toMatchObject({ name: 'adm' })
    expect(await opened(path, 'FL,FR')).toMatchObject({ name: 'stereo', said: '' })
  })

  test('gives the plan its objects at the playhead, while the plan is on show', async () => {
    const main = startMain()
    await main.studio.openFile(writeMaster('moving.wav'))
    await main.eventually('transport.canPlay').toBe(true)
    expect([main.view('transport.programme.channels').length, main.view('objects')]).toEqual([12, null])
    await main.send('showObjects', { shown: true })
    const firstPlace = () =>
      [...main.view('objects').objects[0].places.subarray(0, 2)].map((each) => +each.toFixed(3) + 0)
    await main.eventually('objects.startSeconds').toBe(0)
    expect(firstPlace()).toEqual([-1, 0])
    await main.send('seek', { seconds: 2.5 })
    await main.eventually('objects.startSeconds').toBe(2)
    expect(firstPlace()).toEqual([0.5, 0.866])
  })
})

describe.runIf(needs('reference'))('real files', () => {
  test.each([
    ['nuendo-1OA.wav.gz', 'ambix', 4],
    ['nuendo-3OA.wav.gz', 'ambix', 16],
    ['fuma-room.wav', 'fuma', 4],
    ['omnitone-3oa-front.wav', 'ambix', 16],
  ])('%s', async (file, name, channels) => {
    const bytes = readFileSync(referencePath('immersive', file))
    writeFileSync(at('real.wav'), file.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    expect(await opened(at('real.wav'))).toMatchObject({ name, frame: { length: channels } })
  })
})
