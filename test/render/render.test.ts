import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { renderToFile } from '../../src/main/files/programme/render-file'
import { bundledSetPath } from '../../src/main/files/resources'
import { readSofa } from '../../src/main/files/sofa/reader'
import { writeSofa } from '../../src/main/files/sofa/writer'
import { openWav, readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import { type HrtfSet, viewOf } from '../../src/shared/hrtf/hrtf-set'
import { layoutOfFile } from '../../src/shared/render/file-layout'
import { parseLayout } from '../../src/shared/render/layouts'
import { formatOf, STANDARD_SETUP } from '../../src/shared/render/loudspeaker-setup'
import { loudspeakerPlan } from '../../src/shared/render/renderers/loudspeakers/plan'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'
import {
  directConvolve,
  errorDb,
  impulse,
  noise,
  ringDirections,
  setOf,
  syntheticSet,
} from '../support/signals'

/** Azimuth and elevation, or null for LFE. */
type Place = number[] | null
const FRONT = [
  [30, 0],
  [330, 0],
  [0, 0],
]
const FIVE = [
  [110, 0],
  [250, 0],
]
const SEVEN = [
  [135, 0],
  [225, 0],
  [90, 0],
  [270, 0],
]
const LAYOUTS: [string, number, Place[]][] = [
  ['mono', 0x4, [[0, 0]]],
  ['stereo', 0x3, FRONT.slice(0, 2)],
  ['5.0', 0x37, [...FRONT, ...FIVE]],
  ['5.0', 0x607, [...FRONT, ...FIVE]],
  ['5.1', 0x3f, [...FRONT, null, ...FIVE]],
  ['5.1', 0x60f, [...FRONT, null, ...FIVE]],
  ['7.0', 0x637, [...FRONT, ...SEVEN]],
  ['7.1', 0x63f, [...FRONT, null, ...SEVEN]],
  ['7.1.4', 0x2d63f, [...FRONT, null, ...SEVEN, [45, 30], [315, 30], [135, 30], [225, 30]]],
]

const folder = tempFolder()
const set = syntheticSet({ directions: ringDirections(5, [0, 30]) })
const hrtf = join(folder, 'head.sofa')
let files = 0
const newPath = () => join(folder, `${files++}.wav`)

function wavOf(channels: ArrayLike<number>[], channelMask?: number, sampleRateHz = 48_000) {
  const path = newPath()
  writeWav(path, { sampleRateHz, channels, channelMask })
  return path
}

const noises = (count: number, frames: number) =>
  Array.from({ length: count }, (_, seed) => Float32Array.from(noise(frames, seed + 1), (x) => 0.05 * x))

function expectDirect(
  path: string,
  from: HrtfSet,
  channels: Float32Array[],
  places: Place[],
  gain = 1,
  lfeGain = 1,
) {
  const ears = readWav(path).channels
  expect(ears).toHaveLength(2)
  ears.forEach((actual, ear) => {
    const expected = new Float64Array(channels[0].length + from.taps - 1)
    places.forEach((place, channel) => {
      const index = from.positions.findIndex(
        (p) => p.azimuthDeg === place?.[0] && p.elevationDeg === place[1],
      )
      const response = place
        ? from.responses.subarray((2 * index + ear) * from.taps).subarray(0, from.taps)
        : [lfeGain]
      directConvolve(channels[channel], response).forEach(
        (sample, frame) => (expected[frame] += gain * sample),
      )
    })
    expect(actual.length).toBe(expected.length)
    expect(errorDb(actual, expected)).toBeLessThan(-130)
  })
}

async function renderInProcess(input: string, from: HrtfSet, output = newPath(), report = () => {}) {
  const wav = openWav(input)
  const { layout } = layoutOfFile(input, wav)
  const settings = { layout, gainDb: 0, lfeGainDb: 0, bits: 32 as const }
  const format = formatOf(
    settings.layout,
    { ...STANDARD_SETUP, lfeGainDb: settings.lfeGainDb },
    wav.sampleRateHz,
  )
  await renderToFile(
    output,
    loudspeakerPlan(viewOf(from), format, { level: 'plain' }),
    wav,
    settings,
    report,
  ).finally(() => wav.close())
  return { output, layout }
}

describe('the downmix', () => {
  test.each(LAYOUTS)('of %s with mask %i equals direct convolution', async (name, mask, places) => {
    const channels = noises(places.length, 17_001)
    const { output, layout } = await renderInProcess(wavOf(channels, mask), set)
    expect(layout.name).toBe(name)
    expectDirect(output, set, channels, places)
    const unmasked = layoutOfFile('a.wav', { channels: places.length, channelMask: null }).layout
    expect(unmasked).toEqual(parseLayout(name))
    expect(unmasked.channels.map((c) => c.direction)).toEqual(layout.channels.map((c) => c.direction))
  })

  test('sends LFE to both ears untouched', async () => {
    const tone = Float32Array.from(
      { length: 2000 },
      (_, frame) => 0.5 * Math.sin((2 * Math.PI * 50 * frame) / 48_000),
    )
    const { output } = await renderInProcess(wavOf([[], [], [], tone, [], []], 0x3f), set)
    for (const ear of readWav(output).channels) expect(errorDb(ear, tone)).toBe(-Infinity)
  })

  test.each([44_100, 48_000, 96_000])('keeps the level of a tone at %i Hz', async (rate) => {
    const flat = setOf(ringDirections(30, [0]), () => [impulse(32), impulse(32, 0, 0.25)])
    const tone = Float32Array.from({ length: rate / 5 }, (_, frame) =>
      Math.sin((2 * Math.PI * 1000 * frame) / rate),
    )
    const wav = readWav((await renderInProcess(wavOf([tone], undefined, rate), flat)).output)
    const [left, right] = wav.channels.map((ear) => {
      const steady = ear.subarray(rate / 20, rate / 20 + rate / 10)
      return 10 * Math.log10((2 * steady.reduce((sum, x) => sum + x * x, 0)) / steady.length)
    })
    expect(wav.sampleRateHz).toBe(rate)
    expect(left).toBeCloseTo(0, 1)
    expect(right).toBeCloseTo(-12.04, 1)
  })

  test.each([0, 10])('adds no latency at another rate to a response that starts at tap %i', async (tap) => {
    const early = setOf(ringDirections(30, [0]), () => [impulse(32, tap), impulse(32, tap + 5)])
    const { output } = await renderInProcess(wavOf([impulse(200, 50)], undefined, 96_000), early)
    const arrivals = readWav(output).channels.map((ear) => ear.indexOf(Math.max(...ear)))
    expect(arrivals).toEqual([50 + 2 * tap, 60 + 2 * tap])
  })

  test('leaves nothing behind when cancelled', async () => {
    const empty = tempFolder()
    const cancel = () => {
      throw new Error('cancelled')
    }
    await expect(renderInProcess(wavOf(noises(2, 100)), set, join(empty, 'a.wav'), cancel)).rejects.toThrow(
      'cancelled',
    )
    expect(readdirSync(empty)).toEqual([])
  })
})

describe('a channel mask', () => {
  test('places channels that no named layout has', () => {
    const { layout } = layoutOfFile('a.wav', { channels: 7, channelMask: 0x70f })
    expect(layout.name).toBe('FL,FR,FC,LFE,BC,SL,SR')
    expect(layout.channels.map((c) => c.direction?.azimuthDeg)).toEqual([
      30,
      330,
      0,
      undefined,
      180,
      110,
      250,
    ])
  })

  test('that does not fit the channel count is set aside with a warning', () => {
    const { layout, assumptions } = layoutOfFile('a.wav', { channels: 6, channelMask: 0x3 })
    expect(layout.name).toBe('5.1')
    expect(assumptions[0].text).toMatch(/6 channels.*places 2/)
  })
})

describe('auricle render', () => {
  beforeAll(() => writeSofa(hrtf, set))

  test('renders 7.1 through the bundled set by default, and reports the peak', async () => {
    const channels = noises(8, 3000)
    const output = newPath()
    const { stdout } = await auricle(['render', wavOf(channels, 0x63f, 44_100), '-o', output, '--json'])
    expectDirect(output, (await readSofa(bundledSetPath())).set, channels, [...FRONT, null, ...SEVEN])
    const peak = Math.max(...readWav(output).channels.flatMap((ear) => [...ear].map(Math.abs)))
    expect(JSON.parse(stdout)).toMatchObject({
      layout: '7.1',
      peakDbfs: expect.closeTo(20 * Math.log10(peak), 4),
    })
  })

  test('takes the gains, and a channel order in place of the mask, which it shows', async () => {
    const channels = noises(6, 1000)
    const output = newPath()
    const options = ['--hrtf', hrtf, '--gain', '-20', '--lfe-gain', '10', '--layout', 'FL,FC,FR,SL,SR,LFE']
    const { stdout } = await auricle(['render', wavOf(channels, 0x3f), '-o', output, ...options])
    expectDirect(output, set, channels, [FRONT[0], FRONT[2], FRONT[1], ...FIVE, null], 0.1, Math.sqrt(10))
    expect(stdout).toMatch(/4 +SL +110° left/)
  })

  test('refuses to clip, keeps the old output, and names a gain that just fits', async () => {
    const loud = new Float32Array(20_000).fill(0.5, 0, 1000).fill(0.9, 19_000)
    const output = newPath()
    writeFileSync(output, 'earlier')
    const call = ['render', wavOf(Array(7).fill(loud)), '-o', output, '--hrtf', hrtf, '--bits', '16']
    const refused = await auricle(call)
    expect(refused.code).toBe(1)
    expect(readFileSync(output, 'utf8')).toBe('earlier')
    const [, gain] = /^The render peaks .* --gain (\S+) .*\.\n$/.exec(refused.stderr)!
    const { peakDbfs } = JSON.parse((await auricle([...call, '--gain', gain, '--json'])).stdout)
    expect(peakDbfs).toBeLessThanOrEqual(0)
    expect(peakDbfs).toBeGreaterThan(-0.11)
    expect(readFileSync(output).length).toBeLessThan(4 * 20_200)
  })

  test.each([
    [3, [], 1, /3 channels and no channel mask/],
    [2, ['--layout', '5.1'], 1, /2 channels, but the layout 5.1 has 6/],
    [2, ['--layout', '9.1'], 2, /"9.1" is not a layout/],
    [2, ['--demo'], 2, /one WAV file/],
  ])('refuses %i channels with %j in one sentence', async (channels, options, code, sentence) => {
    const output = newPath()
    const result = await auricle(['render', wavOf(noises(channels, 10)), '-o', output, ...options])
    expect(result).toMatchObject({ code, stderr: expect.stringMatching(sentence) })
    expect(result.stderr.trim().split('\n')).toHaveLength(1)
    expect(existsSync(output)).toBe(false)
  })

  test('says what it takes four unlabelled channels for, and how to change that', async () => {
    const { stdout } = await auricle(['render', wavOf(noises(4, 10)), '-o', newPath(), '--json'])
    const { layout, warnings } = JSON.parse(stdout)
    expect(layout).toBe('ambix')
    expect(warnings).toEqual([expect.stringMatching(/taken as first-order AmbiX.*--layout FL,FR,BL,BR/)])
  })

  test('will not write over its input', async () => {
    const input = wavOf(noises(2, 10))
    expect((await auricle(['render', input, '-o', input])).code).toBe(1)
    expect(readWav(input).channels).toEqual(noises(2, 10))
  })
})
