import { spawnSync } from 'node:child_process'
import { statSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { ROOT } from '../../scripts/lib/programs.js'
import { encodeWavHeader } from '../../src/main/files/wav/writer'
import { built } from '../support/build'
import { needs } from '../support/needs'
import { foreignSofa, newPath } from './fixtures'

const CAP_KIB = 600 * 1024

function sparse(extension, start, bytes) {
  const path = newPath(extension)
  writeFileSync(path, start)
  truncateSync(path, start.length + bytes)
  return path
}

const wav = (channels, sampleRateHz, frames) =>
  sparse('wav', encodeWavHeader({ channels, sampleRateHz, bits: 32 }, frames), 4 * channels * frames)

async function claiming(shape, others = {}) {
  const path = await foreignSofa({ 'Data.IR': { shape, compression: 'gzip' }, ...others })
  expect(statSync(path).size).toBeLessThan(50_000)
  return path
}

async function capped(...args) {
  await built('cli')
  const command = [process.execPath, join(ROOT, 'bin/auricle.js'), ...args]
  return spawnSync('sh', ['-c', `ulimit -d ${CAP_KIB} && exec "$@"`, 'sh', ...command], {
    encoding: 'utf8',
    timeout: 25_000,
  })
}

describe.runIf(needs('linux'))('with 600 MiB of memory', () => {
  test('each set past a limit is refused for that limit, and one within them for want of memory', async () => {
    const spectra = { shape: [50_000, 2, 1025] }
    const cases = [
      [await claiming([1e9, 2, 512]), '1000000000 directions; the limit is 100000'],
      [
        await claiming([360, 2, 512, 1000], { EmitterPosition: { shape: [1000, 3, 1] } }),
        '360000 directions',
      ],
      [await claiming([100, 2, 528_000]), 'the limit is 10 s'],
      [await claiming([100_000, 2, 400_000]), 'the limit is 1 GiB'],
      [
        await claiming([1, 2, 8], { 'Data.IR': null, 'Data.Real': spectra, 'Data.Imag': spectra }),
        'the limit is 1 GiB',
      ],
      [await claiming([1, 2, 8], { 'Data.Delay': { shape: [1, 2], data: [0, 1e9] } }), 'the limit is 10 s'],
      [await claiming([1, 2, 8], { 'Data.SamplingRate': { shape: [1], data: [384_001] } }), '384001 Hz'],
      [await claiming([1000, 2, 64_000]), '977 MiB of memory'],
      [wav(14, 48_000, 20_000_000), 'the limit is 10 s'],
      [wav(14, 7999, 64), '7999 Hz'],
      [wav(129, 48_000, 4_000_000), '129 channels'],
    ]
    const { status, stderr } = await capped(
      'personalize',
      ...cases.map(([path]) => path),
      '-o',
      newPath('out'),
    )
    expect(status).toBe(1)
    for (const [path, cause] of cases)
      expect(
        stderr
          .split('\n')
          .filter((line) => line.includes(path))
          .join(),
        stderr,
      ).toContain(cause)
  })

  test.each([
    [/10 MB/, () => ['info', '--stage', `headphones:file=${sparse('txt', 'Preamp: 0 dB', 2 ** 31)}`]],
    [
      /1,?024/,
      () => {
        const sources = Array(1025).fill({ file: wav(1, 48_000, 1e7), azimuthDeg: 0, elevationDeg: 0 })
        const path = newPath('json')
        writeFileSync(path, JSON.stringify({ sources }))
        return ['scene', path, '-o', newPath('wav')]
      },
    ],
  ])('text and scenes: %s', async (cause, argsOf) => {
    const { status, stderr } = await capped(...argsOf())
    expect([status, stderr.trim().split('\n').length], stderr).toEqual([1, 1])
    expect(stderr).toMatch(cause)
  })
})
