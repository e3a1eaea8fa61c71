import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readWav } from '../../src/main/files/wav/reader'
import { createWav, encodeWavHeader, writeWav } from '../../src/main/files/wav/writer'
import { tempFolder } from '../support/folders'
import { needs } from '../support/needs'
import { noise } from '../support/signals'
import { ffmpeg, floatsOf, newPath, refusalOf, sameBytes } from './fixtures'

test.each([16, 24])('%i bits round to the nearest code, and +1 does not wrap', (bits) => {
  const path = newPath('wav')
  const step = 2 ** (1 - bits)
  writeWav(path, { sampleRateHz: 48000, channels: [[1, -1, 0.4 * step, 0.6 * step, -1.6 * step]] }, bits)
  expect([...readWav(path).channels[0]]).toEqual([1 - step, -1, 0, step, -2 * step])
  const bytes = readFileSync(path)
  expect([bytes.length % 2, bytes.readUInt32LE(4)]).toEqual([0, bytes.length - 8])
})

test('float keeps every bit over several blocks, beyond full scale too', () => {
  const path = newPath('wav')
  const channels = [1, 2].map((seed) => Float32Array.from(noise(40_000, seed), (sample) => 6.3 * sample))
  writeWav(path, { sampleRateHz: 44100, channels })
  expect(readWav(path).channels.map((samples, i) => sameBytes(samples, channels[i]))).toEqual([true, true])
})

test('an earlier file is untouched until finish, and after an abort, a clip or a NaN', async () => {
  const folder = tempFolder()
  const path = join(folder, 'out.wav')
  writeFileSync(path, 'earlier')
  const begin = (bits) => {
    const writer = createWav(path, { sampleRateHz: 48000, channels: 1, bits })
    writer.write(Float32Array.of(0.5, 9), 1)
    return writer
  }
  begin(16).abort()
  expect(await refusalOf(path, () => begin(24).write(Float32Array.of(-1.001), 1))).toContain('would clip')
  expect(await refusalOf(path, () => begin(32).write(Float32Array.of(NaN), 1))).toContain('finite')
  expect(readdirSync(folder)).toEqual(['out.wav'])

  const writer = begin(32)
  expect(readFileSync(path, 'utf8')).toBe('earlier')
  writer.finish()
  writer.abort()
  expect([readdirSync(folder), ...readWav(path).channels[0]]).toEqual([['out.wav'], 0.5])
})

describe.runIf(needs('ffmpeg'))('FFmpeg', () => {
  test.each([
    [16, 2],
    [24, 1],
    [32, 2],
    [24, 8],
  ])('reads %i bits in %i channels exactly', (bits, count) => {
    const path = newPath('wav')
    const interleaved = Float32Array.from(
      noise(101 * count, bits),
      (sample) => Math.floor(sample * 32768) / 32768,
    )
    const writer = createWav(path, { sampleRateHz: 48000, channels: count, bits })
    writer.write(interleaved, 101)
    writer.finish()
    expect(floatsOf(ffmpeg(['-i', path, '-ar', '48000', '-ac', `${count}`, '-f', 'f32le', '-']))).toEqual(
      interleaved,
    )
  })

  test('reads the RF64 header, which fits where the short one was', () => {
    const format = { sampleRateHz: 48000, channels: 2, bits: 32 }
    const header = encodeWavHeader(format, 2 ** 30)
    expect([header.toString('latin1', 0, 4), header.length]).toEqual([
      'RF64',
      encodeWavHeader(format, 0).length,
    ])
    const path = newPath('wav')
    const samples = Float32Array.from(noise(20, 1))
    writeFileSync(path, Buffer.concat([header, Buffer.from(samples.buffer)]))
    expect(floatsOf(ffmpeg(['-i', path, '-f', 'f32le', '-']))).toEqual(samples)
  })
})
