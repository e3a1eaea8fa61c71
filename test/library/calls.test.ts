import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { readWav } from '../../src/main/files/wav/reader'
import { writeWav } from '../../src/main/files/wav/writer'
import type { HrtfSet, Options } from '../../src/main/library/api'
import * as library from '../../src/main/library/library'
import { auricle } from '../support/cli'
import { tempFolder } from '../support/folders'

const { applyStages, exportSet, grade, readSet, render, renderSamples, responseAt, writeSet } = library
const set = await readSet()
const sampleRateHz = 48_000

function tones(count: number): Float32Array[] {
  return Array.from({ length: count }, (_, channel) =>
    Float32Array.from({ length: 5000 }, (_, at) => 0.05 * Math.sin(0.01 * (channel + 1) * at)),
  )
}

test('a response is a copy of what was measured, and elsewhere what an impulse there renders', async () => {
  const index = set.positions.findIndex((each) => each.azimuthDeg === 30 && each.elevationDeg === 0)
  responseAt(set, { azimuthDeg: 30 }).left.fill(0)
  const { left, right } = responseAt(set, { azimuthDeg: -330 })
  expect(Math.max(...left)).toBeGreaterThan(Math.max(...right))
  expect(Float64Array.of(...left, ...right)).toEqual(
    set.responses.slice(2 * index * set.taps, (2 * index + 2) * set.taps),
  )

  const cwd = tempFolder()
  writeWav(join(cwd, 'in.wav'), { sampleRateHz: set.sampleRateHz, channels: [[1]] })
  await auricle(['render', 'in.wav', '--speaker', 'FC:azimuthDeg=32,elevationDeg=14', '-o', 'out.wav'], {
    cwd,
  })
  const rendered = readWav(join(cwd, 'out.wav')).channels[1]
  const between = responseAt(set, { azimuthDeg: 32, elevationDeg: 14 }).right
  expect(Math.max(...between.map((sample, tap) => Math.abs(sample - rendered[tap])))).toBeLessThan(1e-6)
})

test.each([
  [6, '5.1'],
  [4, 'fuma'],
])('%i channels as %s render in memory as on the command line', async (count, layout) => {
  const [cwd, channels] = [tempFolder(), tones(count)]
  writeWav(join(cwd, 'in.wav'), { sampleRateHz, channels })
  await auricle(['render', 'in.wav', '--layout', layout, '--as-heard', '--gain', '-3', '-o', 'out.wav'], {
    cwd,
  })
  const { left, right } = await renderSamples(
    set,
    { sampleRateHz, channels },
    { layout, asHeard: true, gainDb: -3 },
  )
  expect([left, right]).toEqual(readWav(join(cwd, 'out.wav')).channels)
})

test("a preset writes the command line's bytes, to a URL too", async () => {
  const [ours, theirs] = [tempFolder(), tempFolder()]
  const eq = join(tempFolder(), 'my eq.txt')
  writeFileSync(eq, 'Filter 1: ON PK Fc 1000 Hz Gain -6 dB Q 1\n')
  const flags = ['--target', 'convolver', '--layout', '5.1', '--stage', `headphones:file=${eq}`]
  await auricle(['personalize', ...flags, '-o', 'é 1.wav'], { cwd: theirs })
  const stages = [{ type: 'headphones', file: pathToFileURL(eq) }]
  const result = await exportSet(set, pathToFileURL(join(ours, 'é 1.wav')), {
    target: 'convolver',
    layout: '5.1',
    stages,
  })
  expect(result).toMatchObject({
    companion: join(ours, 'é 1.conf'),
    sampleRateHz: library.EXPORT_PRESETS.convolver.rate,
  })
  for (const name of ['é 1.wav', 'é 1.conf'])
    expect(readFileSync(join(ours, name)).equals(readFileSync(join(theirs, name))), name).toBe(true)
})

test('progress rises to 1, and an abort keeps the old file', async () => {
  const folder = tempFolder()
  const [input, output] = [join(folder, 'in.wav'), join(folder, 'old')]
  writeWav(input, { sampleRateHz, channels: tones(2) })
  writeFileSync(output, 'old')
  const few: HrtfSet = {
    ...set,
    positions: set.positions.slice(0, 4),
    responses: set.responses.slice(0, 8 * set.taps),
  }
  for (const work of [
    (options: Options) => grade(set, ['cues'], options),
    (options: Options) => readSet(undefined, options),
    (options: Options) => render(set, pathToFileURL(input).href, output, options),
    (options: Options) => writeSet(few, output, options),
    (options: Options) => exportSet(few, output, options),
  ]) {
    const controller = new AbortController()
    const onProgress = (done: number) => done > 0 && controller.abort()
    await expect(work({ signal: controller.signal, onProgress })).rejects.toMatchObject({
      name: 'AbortError',
    })
  }
  expect([readdirSync(folder).sort(), readFileSync(output, 'utf8')]).toEqual([['in.wav', 'old'], 'old'])
  await expect(applyStages(set, [], { signal: AbortSignal.abort('why') })).rejects.toBe('why')

  const shares: number[] = []
  await exportSet(few, output, { onProgress: (done) => shares.push(done) })
  expect([shares[0], shares.at(-1), shares.length > 2]).toEqual([0, 1, true])
  expect(shares).toEqual([...new Set(shares)].sort((a, b) => a - b))
})

test('an error has a documented name, and speaks of options rather than flags', async () => {
  const output = join(tempFolder(), 'out.wav')
  for (const [call, name, message] of [
    [() => readSet(pathToFileURL(output)), 'Refusal', `Cannot read ${output}`],
    [() => readSet(new URL('https://example.org/a.sofa')), 'WrongCall', 'not a file URL'],
    [() => readSet(3 as never), 'WrongCall', 'not by 3'],
    [() => applyStages(undefined as never, []), 'WrongCall', 'A set must be'],
    [() => exportSet(set, output, { gainDb: 1, peakDbfs: 0 }), 'WrongCall', 'Give gainDb or peakDbfs'],
    [() => exportSet(set, output, { layout: '5.1' }), 'WrongCall', 'leave layout out'],
    [
      async () => responseAt(set, { azimuthDeg: 0, elevationDeg: 91 }),
      'WrongCall',
      'elevationDeg must be at most 90',
    ],
    [
      () => renderSamples(set, { sampleRateHz, channels: [Float32Array.of(0, NaN)] }),
      'WrongCall',
      '[0][1] is NaN',
    ],
    [
      () => renderSamples(set, { sampleRateHz, channels: [...tones(1), Float32Array.of(0)] }),
      'WrongCall',
      'equally long',
    ],
  ] as const)
    await expect(call()).rejects.toMatchObject({ name, message: expect.stringContaining(message) })
})
