import { closeSync, openSync, readFileSync, truncateSync, writeFileSync, writeSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { bundledSetPath } from '../../src/main/files/resources'
import { openWav, readWav } from '../../src/main/files/wav/reader'
import { encodeWavHeader, writeWav } from '../../src/main/files/wav/writer'
import { seededRandom } from '../../src/shared/dsp/random'
import { Refusal } from '../../src/shared/refusal'
import { needs } from '../support/needs'
import { noise } from '../support/signals'
import { ffmpeg, floatsOf, newPath, refusalOf, sameBytes } from './fixtures'

function integers(bytes, ...values) {
  const buffer = Buffer.alloc(bytes * values.length)
  values.forEach((value, i) => buffer.writeUIntLE(value < 0 ? value + 256 ** bytes : value, i * bytes, bytes))
  return buffer
}
const concat = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)))
const chunk = (id, body, size = body.length) =>
  concat(id, integers(4, size), body, Buffer.alloc(body.length % 2))
const riff = (...chunks) => chunk('RIFF', concat('WAVE', ...chunks))

function fmt({ tag = 1, channels = 2, rate = 48000, bits = 24, validBits = bits, mask } = {}) {
  const frameBytes = (channels * bits) / 8
  const common = concat(
    integers(2, channels),
    integers(4, rate, rate * frameBytes),
    integers(2, frameBytes, bits),
  )
  if (mask === undefined) return chunk('fmt ', concat(integers(2, tag), common))
  const guid = concat(integers(2, tag), Buffer.from('000000001000800000aa00389b71', 'hex'))
  return chunk(
    'fmt ',
    concat(integers(2, 0xfffe), common, integers(2, 22, validBits), integers(4, mask), guid),
  )
}

function wave64(...chunks) {
  const guid = (id) => concat(id, Buffer.from('2e91cf11a5d628db04c10000', 'hex'))
  const sized = ([id, body]) => concat(guid(id), integers(4, 24 + body.length, 0), body)
  return sized(['riff', concat(guid('wave'), ...chunks.map(sized))])
}

function saved(bytes) {
  const path = newPath('wav')
  writeFileSync(path, bytes)
  return path
}

function readAll(path) {
  const reader = openWav(path)
  const samples = new Float32Array(reader.frames * reader.channels)
  reader.read(samples, reader.frames)
  reader.close()
  return { ...reader, samples }
}

const CODES = [1, -1, 0x7fffff, -0x800000, 0x123456, -0x123456]
const audio = integers(3, ...CODES)
const data = chunk('data', audio)
const large = (id, size) =>
  concat(
    id,
    integers(4, -1),
    'WAVE',
    chunk('ds64', integers(4, 0, 0, size, 0, 0, 0, 0)),
    fmt(),
    chunk('data', audio, -1),
  )

test.each([
  ['extensible, after an odd LIST chunk', riff(fmt({ mask: 3 }), chunk('LIST', Buffer.from('INFOx')), data)],
  ['an odd chunk with no padding', riff(fmt(), chunk('bext', Buffer.from('abc')).subarray(0, -1), data)],
  ['an odd chunk padded with a space', riff(concat('iXML', integers(4, 3), 'abc '), fmt(), data)],
  [
    'chunks on both sides',
    riff(chunk('JUNK', Buffer.alloc(28)), fmt(), chunk('chna', audio), data, chunk('axml', audio)),
  ],
  ['the format after the audio', riff(data, fmt())],
  [
    '24 valid bits in 32',
    riff(fmt({ bits: 32, validBits: 24, mask: 3 }), chunk('data', integers(4, ...CODES.map((c) => c * 256)))),
  ],
  ['RF64', concat(large('RF64', 18), chunk('LIST', audio))],
  ['BW64', concat(large('BW64', 18), chunk('axml', audio))],
  ['RF64 with its length unset', large('RF64', 0)],
  ...[0, 0xffffffff, 0x7fffffff, 0x7ffff000, 0x80000000].map((size) => [
    `a length left at 0x${size.toString(16)}, ending inside a frame`,
    concat('RIFF', integers(4, size), 'WAVE', fmt(), chunk('data', audio, size), 'x'),
  ]),
])('%s gives the exact samples', (_, bytes) => {
  const { frames, samples } = readAll(saved(bytes))
  expect([frames, ...samples]).toEqual([3, ...CODES.map((code) => code / 2 ** 23)])
})

test.each([
  [0x3f, 0x3f],
  [0x60f, 0x60f],
  [0, null],
  [undefined, null],
])('mask %s is reported as %s', (mask, expected) => {
  expect(readAll(saved(riff(fmt({ channels: 6, mask }), data))).channelMask).toBe(expected)
})

test.each([24, 32])(
  'any blocks and seeks give the same samples at %i bits, and nothing beyond them',
  (bits) => {
    const path = newPath('wav')
    writeWav(path, { sampleRateHz: 44100, channels: [1, 2, 3].map((seed) => noise(1000, seed)) }, bits)
    const whole = readAll(path).samples
    const reader = openWav(path)
    const random = seededRandom(1)
    for (let round = 0, position = 0; round < 60; round++) {
      if (round % 4 === 3) reader.seek((position = Math.floor(1000 * random())))
      const wanted = Math.floor(400 * random())
      const memory = new Float32Array(new SharedArrayBuffer(4 * (3 * wanted + 2))).fill(7)
      const got = reader.read(memory.subarray(1), wanted)
      expect(got).toBe(Math.min(wanted, 1000 - position))
      expect(
        sameBytes(memory.subarray(1, 1 + 3 * got), whole.subarray(3 * position, 3 * (position += got))),
      ).toBe(true)
      expect([memory[0], memory[1 + 3 * got]]).toEqual([7, 7])
    }
    reader.close()
  },
)

test.each(['RF64', 'a wrapped size'])('audio past 4 GiB is reached with %s', (form) => {
  const frames = 2 ** 30 + 10
  const header =
    form === 'RF64'
      ? encodeWavHeader({ sampleRateHz: 48000, channels: 1, bits: 32 }, frames)
      : riff(fmt({ tag: 3, channels: 1, bits: 32 }), chunk('data', Buffer.alloc(0), 40))
  const path = saved(header)
  // The gap takes no room on the disk.
  const descriptor = openSync(path, 'r+')
  writeSync(descriptor, Float32Array.of(0.75), 0, 4, header.length + 4 * (frames - 1))
  closeSync(descriptor)
  const reader = openWav(path)
  const tail = new Float32Array(5)
  reader.seek(frames - 2)
  expect([reader.frames, reader.read(tail, 5), ...tail]).toEqual([frames, 2, 0, 0.75, 0, 0, 0])
  reader.close()
})

describe('refusals', () => {
  const floats = (...values) =>
    riff(fmt({ tag: 3, bits: 32, rate: 8000 }), chunk('data', Buffer.from(Float32Array.from(values).buffer)))
  test.each([
    [/is empty/, Buffer.alloc(0)],
    [/a FLAC file/, Buffer.from('fLaC and so on')],
    [/not a WAV file/, Buffer.from('Hello')],
    [/cut off: it has 12 of its 18 bytes/, riff(fmt(), data).subarray(0, -6)],
    [/cut off: it has 18 of its 600 bytes/, large('RF64', 600)],
    [/format chunk is incomplete/, riff(fmt(), data).subarray(0, 25)],
    [/no audio data/, riff(fmt())],
    [/no format chunk/, riff(data)],
    [/holds no audio/, riff(fmt(), chunk('data', Buffer.alloc(0)), chunk('LIST', audio))],
    [/129 channels/, riff(fmt({ channels: 129 }), data)],
    [/0 channels/, riff(fmt({ channels: 0 }), data)],
    [/768000 Hz/, riff(fmt({ rate: 768000 }), data)],
    [/compressed audio \(format 0x55\)/, riff(fmt({ tag: 0x55 }), data)],
    [/sample format/, riff(fmt({ tag: 3, bits: 24 }), data)],
    [/\(NaN\) in channel 2 at 0.001 s/, floats(...Array(17).fill(0), NaN)],
    [/\(Infinity\) in channel 1 at 0.000 s/, floats(Infinity, -Infinity, 0, 0)],
  ])('%s', async (cause, bytes) => {
    expect(await refusalOf(saved(bytes), readWav)).toMatch(cause)
  })

  test('a SOFA file, a missing file, and one that shrinks while it is open', async () => {
    expect(await refusalOf(bundledSetPath(), openWav)).toContain('a SOFA')
    expect(await refusalOf(newPath('wav'), openWav)).toContain('no such file')
    const path = saved(riff(fmt(), data))
    const reader = openWav(path)
    truncateSync(path, 50)
    expect(await refusalOf(path, () => reader.read(new Float32Array(6), 3))).toContain('cut off')
    reader.close()
  })

  test('any cut or changed byte gives finite samples or a refusal', () => {
    const path = newPath('wav')
    for (const whole of [
      large('RF64', 18),
      wave64(['fmt ', fmt().subarray(8)], ['data', audio.subarray(0, 6)]),
      riff(fmt({ mask: 3 }), chunk('LIST', Buffer.from('INFOx')), data),
    ]) {
      for (let at = 0; at < whole.length; at++) {
        for (const bytes of [whole.subarray(0, at), ...[0, 3, 255].map((byte) => whole.with(at, byte))]) {
          writeFileSync(path, bytes)
          let samples = [0]
          try {
            samples = readAll(path).samples
          } catch (error) {
            expect(error).toBeInstanceOf(Refusal)
          }
          expect(samples.every(Number.isFinite)).toBe(true)
        }
      }
    }
  })
})

test.runIf(needs('ffmpeg'))('every format that FFmpeg writes reads as FFmpeg reads it', () => {
  const codecs = ['u8', 's16le', 's24le', 's32le', 'f32le', 'f64le', 'alaw', 'mulaw']
  const forms = [
    ...codecs.map((codec) => ['-c', `pcm_${codec}`]),
    ['-rf64', 'always'],
    ['-write_bext', '1'],
    ['-f', 'w64'],
  ]
  const paths = forms.map(() => newPath('wav'))
  const input = Buffer.from(Float32Array.from(noise(8 * 1001, 5), (sample) => sample ** 3).buffer)
  const source = ['-f', 'f32le', '-ar', '96000', '-channel_layout', '7.1', '-i', saved(input)]
  paths.push(saved(ffmpeg([...source, ...forms.flatMap((form, i) => [...form, paths[i]]), '-f', 'wav', '-'])))
  const decoded = paths.map(() => newPath('raw'))
  ffmpeg([
    ...paths.flatMap((path) => ['-i', path]),
    ...decoded.flatMap((path, i) => ['-map', `${i}`, '-f', 'f32le', path]),
  ])
  paths.forEach((path, i) => {
    const { samples, ...format } = readAll(path)
    expect(format).toMatchObject({ sampleRateHz: 96000, channels: 8, frames: 1001, channelMask: 0x63f })
    expect(sameBytes(samples, floatsOf(readFileSync(decoded[i]))), String(forms[i])).toBe(true)
  })
})
