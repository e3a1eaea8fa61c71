import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { loadStack } from '../../src/main/cli/options/options'
import { readEqFile } from '../../src/main/files/eq/eq-file'
import { parseEqText } from '../../src/main/files/eq/eq-text'
import { writeWav } from '../../src/main/files/wav/writer'
import { applyStages } from '../../src/main/library/library'
import { magnitudeOf } from '../../src/shared/dsp/fft'
import { eqGainsDb, headphoneEqSchema } from '../../src/shared/dsp/headphone-eq'
import { viewOf } from '../../src/shared/hrtf/hrtf-set'
import { Refusal } from '../../src/shared/refusal'
import { designEqKernels } from '../../src/shared/stages/design/eq-kernels'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { directConvolve, errorDb, impulse, noise, syntheticSet } from '../support/signals'

/** A file is text, or the channels of a WAV file. Gives the path of the first. */
function folderWith(files, sampleRateHz = 48_000) {
  const folder = join(tempFolder(), 'config')
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name)
    mkdirSync(dirname(path), { recursive: true })
    if (typeof content === 'string') writeFileSync(path, content)
    else writeWav(path, { sampleRateHz, channels: content.map((taps) => Float64Array.from(taps)) })
  }
  return join(folder, Object.keys(files)[0])
}
const read = (files) => readEqFile(folderWith(files))
const gainDb = ({ channels }, hz, ear = 0) => eqGainsDb(channels[ear] ?? channels[0], [hz], 48_000)[0]
const BELL = 'Filter: ON PK Fc 2000 Hz Gain -2 dB Q 2'

describe('Include', () => {
  test('is followed from each file, with backslashes and in any case, and its Channel ends with it', async () => {
    const eq = await read({
      'config.txt': 'Preamp: -5 dB\nInclude: Parts\\Treble #2.txt # mine\nPreamp: -1 dB',
      'parts/treble #2.txt': `Include: ..\\bell.txt\nChannel: R\nInclude: "../bell.txt"`,
      'bell.txt': BELL,
    })
    expect([0, 1].map((ear) => gainDb(eq, 2000, ear))).toEqual([
      expect.closeTo(-8, 6),
      expect.closeTo(-10, 6),
    ])
  })

  test.each([
    ['Include: ..\\outside.txt', /line 1: .* is not in or under/],
    ['Include: ..\\config-old\\eq.txt', /is not in or under/],
    ['Include: C:\\Elsewhere\\eq.txt', /is not in or under/],
    ['Convolution: ../outside.wav', /is not in or under/],
    ['Include: a.txt', /line 1: .*a\.txt, line 2: .*cycle\.$/],
    ['Include: gone.txt', /line 1: .*gone\.txt: there is no such file\.$/],
    ['Include: bad.txt', /bad\.txt, line 1: the filter has no Fc\.$/],
    ['Include: table.csv', /is a table/],
    ['Include:', /names no file/],
    ['Inclde: a.txt', /not a whole/],
    ['Include: many.txt\n'.repeat(9), /up to 64 files/],
  ])('%j is refused', async (text, cause) => {
    const files = {
      'config.txt': text,
      '../outside.txt': BELL,
      '../config-old/eq.txt': BELL,
      'a.txt': `${BELL}\nInclude: config.txt`,
      'bad.txt': 'Filter: ON LP',
      'table.csv': 'frequency,equalization\n20,1\n200,0',
      'many.txt': 'Include: empty.txt\n'.repeat(9),
      'empty.txt': '',
    }
    await expect(read(files)).rejects.toThrow(cause)
  })

  test.runIf(needs('posix'))('a link counts as where it leads', async () => {
    const path = folderWith({
      'config.txt': 'Include: link/eq.txt',
      '../out/eq.txt': BELL,
      'in/eq.txt': BELL,
      'b.txt': 'Include: near/eq.txt',
    })
    const folder = dirname(path)
    symlinkSync('../out', join(folder, 'link'))
    symlinkSync('in', join(folder, 'near'))
    symlinkSync(folder, `${folder}-link`)
    await expect(readEqFile(path)).rejects.toThrow(/not in or under/)
    expect(gainDb(await readEqFile(join(`${folder}-link`, 'b.txt')), 2000)).toBeCloseTo(-2, 6)
  })

  test('an output may not replace a file that the EQ names', async () => {
    const path = folderWith({ 'config.txt': 'Convolution: eq.wav', 'eq.wav': [[1]] })
    const options = { stage: [`headphones:file=${path}`], output: join(dirname(path), 'eq.wav') }
    await expect(loadStack(options)).rejects.toThrow(/is an input of this job/)
  })
})

describe('impulse responses', () => {
  const [LEFT, RIGHT] = [
    [0.5, 0.25],
    [0, -1, 0.125],
  ]

  test('the stage convolves each ear with its own, sample for sample', async () => {
    const set = syntheticSet({ sampleRateHz: 48_000 })
    const path = folderWith({
      'eq.wav': [LEFT, RIGHT].map((taps) => [...taps, ...new Array(64 - taps.length).fill(0)]),
    })
    const result = await applyStages(set, [{ type: 'headphones', file: path }])
    const [before, after] = [set, result].map((each) => viewOf(each).pair(3))
    expect(result.taps).toBe(set.taps + 2)
    expect(errorDb(after.left, directConvolve(before.left, [...LEFT, 0]))).toBeLessThan(-200)
    expect(errorDb(after.right, directConvolve(before.right, RIGHT))).toBeLessThan(-200)
  })

  test('Convolution joins the filters, survives storing, and gives one ear the first channel', async () => {
    const eq = await read({
      'config.txt': `Preamp: -3 dB\n${BELL}\nChannel: R\nConvolution: ir\\eq.wav`,
      'ir/eq.wav': [[...LEFT, 0], RIGHT],
    })
    const { left, right } = designEqKernels(headphoneEqSchema.parse(JSON.parse(JSON.stringify(eq))), 48_000)
    expect(errorDb(right, directConvolve(left, LEFT).subarray(0, right.length))).toBeLessThan(-200)
    expect(gainDb(eq, 12_000, 1) - gainDb(eq, 12_000, 0)).toBeCloseTo(10 * Math.log10(0.3125), 3)
    expect(eq.notes).toEqual([expect.stringMatching(/first channel/)])
  })

  test('another rate keeps the magnitude, and a delay is noted', async () => {
    const { left } = designEqKernels(await readEqFile(folderWith({ 'eq.wav': [LEFT] }, 44_100)), 48_000)
    const magnitude = magnitudeOf(left, 1024)
    for (const bin of [2, 100, 380]) {
      const power = 0.3125 + 0.25 * Math.cos((2 * Math.PI * bin * 48_000) / 1024 / 44_100)
      expect(Math.abs(10 * Math.log10(magnitude[bin] ** 2 / power))).toBeLessThan(0.1)
    }
    expect((await read({ 'eq.wav': [impulse(4800, 2400)] })).notes[0]).toMatch(/delays the sound by 50.0 ms/)
  })

  test.each([
    [/4 channels/, () => [[1], [0], [0], [1]]],
    [/silent in channel 2/, () => [[1], [0]]],
    [/limit for an EQ is 131072/, () => [noise(140_000, 1)]],
  ])('%s is refused', (cause, channels) => expect(read({ 'eq.wav': channels() })).rejects.toThrow(cause))
})

const TABLE =
  'frequency,raw,error,equalization\n20.00,-4.5,-4,4.5\n200.00,0,0,0.5\n1000.00,1,1,-1.25\n20000.00,0,0,0'

describe('tables', () => {
  test.each([
    TABLE,
    `HD 650\n\n${TABLE.replaceAll(',', ';').replaceAll('.', ',')}\n;;;`,
    'Gain (dB)\tFreq (Hz)\n4.5\t20\n0.5\t200\n−1.25\t1,000\n0\t20,000',
  ])('%j gives the curve, lowered to 0 dB', (text) => {
    const eq = parseEqText(text, 'eq.csv')
    expect([20, 200, 1000, 20_000].map((hz) => gainDb(eq, hz))).toEqual([0, -4, -5.75, -4.5])
    expect(eq.notes[0]).toMatch(/preamp of −4.5 dB/)
  })

  test.each([
    ['frequency,raw\n20,1\n200,2', /measurement or a target/],
    ['frequency,equalization\n20,1,5\n200,2', /line 2: .*headings/],
    ['frequency,equalization\n20,1\n200,NaN', /line 3: a gain must be a number/],
    ['frequency,gain,equalization\n20,1,1\n200,2,2', /one column/],
  ])('%j is refused', (text, cause) => expect(() => parseEqText(text, 'eq.csv')).toThrow(cause))
})

test.each([
  TABLE,
  'Preamp: -5.5 dB\nFilter 1: ON LS Q Fc 120.5 Hz Gain 4.25 dB Q 0.8\nFilter 2: ON L-T Fc 50 Hz Q 1.2 Fp 30 Qp 0.5\nFilter 3: ON HP1 Fc 25 Hz\nFilter 4: ON All pass Fc 900 Hz Q 0.7',
  'GraphicEQ: 20 0.5; 100 -1.5; 1,000 6.5; 10,000 -6.5',
])('a stray character in %j gives a refusal with a cause, a note, or the same EQ', (text) => {
  const clean = parseEqText(text, 'eq.txt')
  const strays = 'xZ?/:;"*(é\t'
  let refused = 0
  for (let seed = 1; seed <= 400; seed++) {
    const [place, which] = noise(2, seed).map((x) => (x + 1) / 2)
    const at = Math.floor(place * text.length)
    const damaged = text.slice(0, at) + strays[Math.floor(which * strays.length)] + text.slice(at)
    let eq
    try {
      eq = parseEqText(damaged, 'eq.txt')
    } catch (error) {
      expect(error, damaged).toBeInstanceOf(Refusal)
      expect(error.message).toMatch(/^eq\.txt.*\.$/)
      refused++
      continue
    }
    if (!/do not rise/.test(eq.notes.join())) expect(eq.channels, damaged).toEqual(clean.channels)
  }
  expect(refused).toBeGreaterThan(100)
})
