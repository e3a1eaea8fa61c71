import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { writeWav } from '../../src/main/files/wav/writer'
import { seededRandom } from '../../src/shared/dsp/random'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { directConvolve, errorDb, noise, ringDirections, syntheticSet } from '../support/signals'
import { ffmpeg, floatsOf, newPath, refusalOf, sameBytes } from './fixtures'

const sixDirections = () => syntheticSet({ directions: ringDirections(90, [-90, 0, 90]), taps: 32 })

async function exported(set) {
  const path = newPath('sofa')
  await writeSofa(path, set)
  return path
}

test('a set comes back bit for bit, with its text however long', async () => {
  const metadata = {
    License: 'Köln 耳 🎧 '.repeat(900),
    History: 'a\nb',
    Comment: '',
    Custom: 'x',
    DateCreated: '1994-05-01 00:00:00',
  }
  const set = {
    ...sixDirections(),
    metadata: { ...metadata, RoomType: 'anechoic', SOFAConventions: 'GeneralFIR' },
  }
  const { set: back, convention } = await readSofa(await exported(set))
  expect(sameBytes(back.responses, set.responses)).toBe(true)
  expect([convention, back.positions, back.sampleRateHz]).toEqual([
    'SimpleFreeFieldHRIR',
    set.positions,
    48000,
  ])
  expect(back.metadata).toMatchObject({ ...metadata, RoomType: 'free field', ListenerShortName: '' })
  expect(Object.keys(back.metadata).join()).not.toContain('Continued')
})

test('a failed export leaves the earlier file and nothing else', async () => {
  const folder = tempFolder()
  const path = join(folder, 'mine.sofa')
  writeFileSync(path, 'earlier')
  const set = sixDirections()
  const responses = set.responses.with(5, NaN)
  expect(await refusalOf(path, () => writeSofa(path, { ...set, responses }))).toContain('finite')
  const metadata = { History: 'x'.repeat(400_000) }
  expect(await refusalOf(path, () => writeSofa(path, { ...set, metadata }))).toContain('300 kB')
  // HDF5 fails on an attribute with no name, when the draft is already half written.
  await refusalOf(path, () => writeSofa(path, { ...set, metadata: { '': 'x' } }))
  expect(await refusalOf(join(folder, 'no', 'a.sofa'), (to) => writeSofa(to, set))).toContain(
    'folder does not exist',
  )
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['mine.sofa'], 'earlier'])
})

// libmysofa follows no continuation of a header ("OCHK") past 32 MiB, so none may lie behind the responses.
test('every header lies ahead of the responses, whatever the text and the number of directions', async () => {
  const random = seededRandom(5)
  const marker = Buffer.from(Float64Array.of(Math.PI).buffer)
  for (let round = 0; round < 40; round++) {
    // Near 470 directions, the last small variable's header ends the file and can stretch in place.
    const count = round % 2 ? 460 + round / 2 : 2000 ** random()
    const set = syntheticSet({ directions: ringDirections(360 / Math.ceil(count), [0]), taps: 256 })
    const metadata = { History: 'H'.repeat(20_000 ** random()) }
    const bytes = readFileSync(
      await exported({ ...set, metadata, responses: set.responses.with(0, Math.PI) }),
    )
    expect(bytes.lastIndexOf('OCHK')).toBeGreaterThan(0)
    expect(bytes.lastIndexOf('OCHK')).toBeLessThan(bytes.indexOf(marker))
    expect(bytes.includes('Spare')).toBe(false)
  }
})

describe.runIf(needs('libmysofa'))('libmysofa', () => {
  /** libmysofa holds float32, and its tool prints seven digits of each value. */
  function expectSame(actual, expected) {
    expect(actual).toHaveLength(expected.length)
    const differs = (value, i) => {
      const single = Math.fround(expected[i])
      const lastDigit = single === 0 ? 0 : 10 ** (Math.floor(Math.log10(Math.abs(single))) - 6)
      return !(Math.abs(value - single) <= 0.500001 * lastDigit)
    }
    expect(actual.findIndex(differs)).toBe(-1)
  }

  function expectLoads(path, set) {
    const { Variables } = JSON.parse(execFileSync('mysofa2json', ['-c', path], { maxBuffer: 2 ** 28 }))
    expect(Variables['Data.IR'].Dimensions).toEqual([set.positions.length, 2, set.taps])
    expectSame(Variables['Data.IR'].Values, set.responses)
    expectSame(
      Variables.SourcePosition.Values,
      set.positions.flatMap((p) => [p.azimuthDeg, p.elevationDeg, p.radiusM]),
    )
    expect(Variables['Data.SamplingRate'].Values).toEqual([set.sampleRateHz])
    expect(Variables['Data.Delay'].Values).toEqual([0, 0])
  }

  test.each([
    ['six directions', sixDirections],
    ['one direction and one tap', () => syntheticSet({ directions: ringDirections(360, [0]), taps: 1 })],
    [
      '16,200 directions',
      () =>
        syntheticSet({
          directions: ringDirections(
            1,
            Array.from({ length: 45 }, (_, i) => i),
          ),
          taps: 2,
        }),
    ],
    ['room-length responses', () => syntheticSet({ directions: ringDirections(180, [0]), taps: 20_000 })],
  ])('returns the samples of %s', async (_, make) => {
    const set = make()
    expectLoads(await exported(set), set)
  })

  test('returns the samples of KEMAR converted by the command line', async () => {
    const path = newPath('sofa')
    expect((await auricle(['personalize', '-o', path])).code).toBe(0)
    expectLoads(path, (await readSofa(bundledSetPath())).set)
  })

  test('loads the file whatever the number and length of its attributes', async () => {
    const random = seededRandom(3)
    const upTo = (limit) => Math.floor(limit ** random())
    for (let round = 0; round < 20; round++) {
      const extras = Array.from({ length: upTo(120) }, (_, i) => [
        `${'N'.repeat(upTo(235))}${i}`,
        'x'.repeat(upTo(3000)),
      ])
      const metadata = {
        License: 'L'.repeat(upTo(40_000)),
        History: 'H'.repeat(upTo(100_000)),
        ...Object.fromEntries(extras),
      }
      const set = { ...sixDirections(), metadata }
      const path = await exported(set)
      expectLoads(path, set)
      expect((await readSofa(path)).set.metadata).toMatchObject(metadata)
    }
  })
})

test.runIf(needs('ncdump'))('ncdump sees named dimensions', async () => {
  const header = execFileSync('ncdump', ['-h', await exported(sixDirections())], { encoding: 'utf8' })
  expect(header).toContain('double Data.IR(M, R, N)')
  expect(header).toContain('double ReceiverPosition(R, C, I)')
  expect(header).not.toContain('phony_dim')
})

describe.runIf(needs('ffmpeg'))("FFmpeg's sofalizer", () => {
  async function expectRenders(cwd, type) {
    const { set } = await readSofa(join(cwd, 'mine.sofa'))
    const frames = 4096
    const channels = [1, 2].map((seed) => Float32Array.from(noise(frames, seed), (sample) => sample / 100))
    writeWav(join(cwd, 'in.wav'), { sampleRateHz: set.sampleRateHz, channels })

    // The filter takes 3 dB off for each input channel, and puts stereo at ±30°.
    const filter = `sofalizer=sofa=mine.sofa:normalize=0:gain=6:type=${type}`
    const output = floatsOf(ffmpeg(['-i', 'in.wav', '-af', filter, '-f', 'f32le', '-'], { cwd }))
    const pairs = [30, 330].map((deg) =>
      viewOf(set).pair(set.positions.findIndex((p) => p.azimuthDeg === deg && p.elevationDeg === 0)),
    )
    for (const [channel, ear] of ['left', 'right'].entries()) {
      const [a, b] = pairs.map((pair, speaker) => directConvolve(channels[speaker], pair[ear]))
      const expected = a.map((sample, i) => sample + b[i]).subarray(0, frames)
      expect(errorDb(output.filter((_, i) => i % 2 === channel).subarray(0, frames), expected)).toBeLessThan(
        -120,
      )
    }
  }

  test('renders a personalized KEMAR as direct convolution does', async () => {
    const cwd = tempFolder()
    const { code } = await auricle(['personalize', '--stage', 'cues:gainDb=10', '-o', 'mine.sofa'], { cwd })
    expect(code).toBe(0)
    await expectRenders(cwd, 'freq')
  })

  test('renders a set of over 32 MiB', async () => {
    const cwd = tempFolder()
    const set = syntheticSet({ directions: ringDirections(1, [-30, 0, 30]), taps: 2048 })
    expect(set.responses.byteLength).toBeGreaterThan(2 ** 25)
    await writeSofa(join(cwd, 'mine.sofa'), set)
    await expectRenders(cwd, 'freq')
  })

  // With many other lengths this mode of FFmpeg 5.1 garbles the sound, that of published files too.
  test('does so in its time-domain mode, given a length that is a power of two', async () => {
    const cwd = tempFolder()
    await writeSofa(join(cwd, 'mine.sofa'), syntheticSet({ taps: 1024 }))
    await expectRenders(cwd, 'time')
  })
})
