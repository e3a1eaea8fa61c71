import { readFileSync, writeFileSync } from 'node:fs'
import { writeWav } from '../../src/main/files/wav/writer'
import { impulse } from '../support/signals'

/** Channel c has a click of 0.5 at frame 100 c. */
export const clicks = (count) => Array.from({ length: count }, (_, at) => impulse(2000, 100 * at, 0.5))

export function riffChunk(id, body) {
  const head = Buffer.from(`${id}\0\0\0\0`, 'latin1')
  head.writeUInt32LE(body.length, 4)
  return Buffer.concat([head, body, Buffer.alloc(body.length % 2)])
}

export function ixmlOf(names, field = 'NAME') {
  const tracks = names.map(
    (name, at) => `<TRACK><INTERLEAVE_INDEX>${at + 1}</INTERLEAVE_INDEX><${field}>${name}</${field}></TRACK>`,
  )
  return `<?xml version="1.0"?><BWFXML><TRACK_LIST>${tracks.reverse().join('')}</TRACK_LIST></BWFXML>`
}

/** The `chunks` follow the audio. */
export function saveWav(path, channels, { mask = 0, sampleRateHz = 48_000, chunks = {} } = {}) {
  writeWav(path, { sampleRateHz, channels, channelMask: mask || undefined }, 16)
  const more = Object.entries(chunks).map(([id, body]) => riffChunk(id, Buffer.from(body)))
  const bytes = Buffer.concat([readFileSync(path), ...more])
  bytes.writeUInt32LE(bytes.length - 8, 4)
  writeFileSync(path, bytes)
  return path
}

export function bigEndian(...words) {
  const bytes = Buffer.alloc(4 * words.length)
  words.forEach((word, at) => bytes.writeUInt32BE(word >>> 0, 4 * at))
  return bytes
}

/** 16-bit clicks at 48 kHz, with `layout` as the body of the `chan` chunk. */
export function cafOf(count, layout) {
  const chunk = (id, body) => Buffer.concat([Buffer.from(id), bigEndian(0, body.length), body])
  const audio = Buffer.alloc(4 + 2 * count * 2000)
  for (let at = 0; at < count; at++) audio.writeInt16BE(16_384, 4 + 2 * (100 * at * count + at))
  return Buffer.concat([
    Buffer.from('caff\0\x01\0\0'),
    chunk('desc', bigEndian(0x40e77000, 0, 0x6c70636d, 0, 2 * count, 1, count, 16)),
    chunk('chan', layout),
    chunk('data', audio),
  ])
}
