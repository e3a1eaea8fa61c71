import { readSync } from 'node:fs'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { checkSampleRate } from '../disk/file-errors'
import { NO_IXML, parseIxmlTracks, type IxmlTracks } from './ixml'
import { decoderOf, FORMAT_TAG, type DecodeSamples } from './samples'

interface SampleLayout {
  readonly sampleRateHz: number
  readonly channels: number
  /** Null where the file names no loudspeakers. */
  readonly channelMask: number | null
  /** The extensible format's GUID, such as 00000001-0000-0010-8000-00aa00389b71. Null in a plain file. */
  readonly subformat: string | null
  readonly formatTag: number
  readonly sampleBytes: number
  readonly decode: DecodeSamples
}

export interface WavChunk {
  /** Four characters, such as `axml`. */
  readonly id: string
  /** Of the body, in bytes from the start of the file. */
  readonly offset: number
  /** As declared: in a file that is cut off, the last chunk reaches past the end. */
  readonly size: number
}

export interface WavHeader extends SampleLayout {
  /** Every chunk but `fmt `, `ds64` and `data`, in the file's order, those after the audio too. */
  readonly chunks: readonly WavChunk[]
  readonly ixml: IxmlTracks
  readonly dataOffset: number
  readonly frames: number
}

/** Gives fewer bytes than were asked for at the end of the file. */
type ReadBytes = (offset: number, length: number) => Buffer

interface Chunks {
  readonly layout: SampleLayout
  readonly data: { offset: number; bytes: number }
  readonly chunks: readonly WavChunk[]
}

const WAVE64 = /^riff\x2e\x91\xcf/
const WAVE64_HEAD = 24
const MOST_CHUNKS = 4096
const SIZE_RANGE = 2 ** 32
const CHUNK_ID = /^[\x20-\x7e]{4}$/
const OTHER_FORMATS: readonly (readonly [signature: RegExp, name: string])[] = [
  [/^fLaC/, 'a FLAC'],
  [/^OggS/, 'an Ogg'],
  [/^ID3/, 'an MP3'],
  [/^FORM/, 'an AIFF'],
  [/^caff/, 'a CAF'],
  [/^RIFX/, 'a big-endian RIFX'],
  [/^.{4}ftyp/s, 'an MP4'],
  [/^.HDF/s, 'a SOFA or HDF5'],
]

export function readWavHeader(path: string, descriptor: number, fileBytes: number): WavHeader {
  const read: ReadBytes = (offset, length) => {
    const bytes = Buffer.alloc(length)
    return bytes.subarray(0, offset < fileBytes ? readSync(descriptor, bytes, 0, length, offset) : 0)
  }
  const start = read(0, 12).toString('latin1')
  checkSignature(path, start)
  const { layout, data, chunks } = WAVE64.test(start)
    ? findWave64Chunks(path, read, fileBytes)
    : findRiffChunks(path, read, fileBytes)
  const frames = Math.floor(data.bytes / (layout.channels * layout.sampleBytes))
  if (frames === 0) throw new Refusal(`${path} holds no audio.`)
  const ixml = readIxml(read, chunks, layout.channels)
  return { ...layout, chunks, ixml, dataOffset: data.offset, frames }
}

function readIxml(read: ReadBytes, chunks: readonly WavChunk[], channels: number): IxmlTracks {
  const chunk = chunks.find(({ id }) => id.toLowerCase() === 'ixml')
  if (!chunk) return NO_IXML
  if (chunk.size > LIMITS.textBytes) return { tracks: [], problem: 'it is too long' }
  const body = read(chunk.offset, chunk.size)
  return body.length < chunk.size ? { tracks: [], problem: 'it is cut off' } : parseIxmlTracks(body, channels)
}

export function isWavStart(start: string): boolean {
  return /^(RIFF|RF64|BW64).{4}WAVE$/s.test(start) || WAVE64.test(start)
}

/** Wave64 names a chunk by a GUID that starts with RIFF's four letters. Its 64-bit size counts the header. */
function findWave64Chunks(path: string, read: ReadBytes, fileBytes: number): Chunks {
  let layout: SampleLayout | undefined
  let data: Chunks['data'] | undefined
  const chunks: WavChunk[] = []
  for (let offset = 40; !layout || !data || chunks.length < MOST_CHUNKS;) {
    const head = read(offset, WAVE64_HEAD)
    const id = head.toString('latin1', 0, 4)
    let size = head.length < WAVE64_HEAD ? NaN : Number(head.readBigUInt64LE(16)) - WAVE64_HEAD
    const body = offset + WAVE64_HEAD
    if (id === 'data' && layout && !data && !Number.isNaN(size)) {
      const available = fileBytes - body
      const isUnset = size <= 0 || size > 2 ** 62
      // The size may count padding that was never written.
      if (!isUnset && size > available + 7)
        throw new Refusal(`${path} is cut off: it has ${available} of its ${size} bytes of audio.`)
      size = isUnset ? available : Math.min(size, available)
      data = { offset: body, bytes: size }
    } else if (!(size >= 0)) break
    else if (id === 'fmt ' && !data) layout = parseFormat(path, read(body, Math.min(size, 40)))
    else chunks.push({ id, offset: body, size })
    offset = body + 8 * Math.ceil(size / 8)
  }
  if (!layout || !data) throw refuseIncomplete(path, layout)
  return { layout, data, chunks }
}

function refuseIncomplete(path: string, layout: SampleLayout | undefined): Refusal {
  return new Refusal(`${path} is cut off or damaged: it has no ${layout ? 'audio data' : 'format chunk'}.`)
}

/** RF64's sizes of 4 GiB and more: that of `data`, then a table for other chunks. */
function parseLargeSizes(ds64: Buffer): Map<string, number> {
  const sizes = new Map<string, number>()
  const entries = ds64.length < 28 ? 0 : ds64.readUInt32LE(24)
  for (let at = 28; at < 28 + 12 * entries && at + 12 <= ds64.length; at += 12)
    sizes.set(ds64.toString('latin1', at, at + 4), Number(ds64.readBigUInt64LE(at + 4)))
  if (ds64.length >= 16) sizes.set('data', Number(ds64.readBigInt64LE(8)))
  return sizes
}

/** Once the format and the audio are found, whatever is not a chunk just ends the list. */
function findRiffChunks(path: string, read: ReadBytes, fileBytes: number): Chunks {
  let layout: SampleLayout | undefined
  let data: Chunks['data'] | undefined
  let largeSizes = new Map<string, number>()
  const chunks: WavChunk[] = []
  for (let offset = 12; !layout || !data || chunks.length < MOST_CHUNKS;) {
    const head = read(offset, 8)
    const id = head.toString('latin1', 0, 4)
    if (head.length < 8 || !CHUNK_ID.test(id)) break
    const body = offset + 8
    let size = head.readUInt32LE(4)
    if (id === 'fmt ' && !(layout && data)) layout = parseFormat(path, read(body, Math.min(size, 40)))
    else if (id === 'ds64') largeSizes = parseLargeSizes(read(body, Math.max(16, Math.min(size, 1024))))
    else if (id === 'data' && !(layout && data)) {
      size = dataBytesOf(path, read, { body, fileBytes, size, largeDataBytes: largeSizes.get(id) })
      data = { offset: body, bytes: size }
    } else {
      if (size === SIZE_RANGE - 1) size = largeSizes.get(id) ?? size
      chunks.push({ id, offset: body, size })
    }
    offset = body + size
    // An odd chunk is padded to an even length, but some writers forget to.
    if (size % 2 === 1 && !startsChunk(read, offset, fileBytes)) offset++
  }
  if (!layout || !data) throw refuseIncomplete(path, layout)
  return { layout, data, chunks }
}

function checkSignature(path: string, start: string): void {
  if (isWavStart(start)) return
  if (start === '') throw new Refusal(`${path} is empty.`)
  const other = OTHER_FORMATS.find(([signature]) => signature.test(start))
  throw new Refusal(other ? `${path} is ${other[1]} file, not a WAV file.` : `${path} is not a WAV file.`)
}

function startsChunk(read: ReadBytes, offset: number, fileBytes: number): boolean {
  const head = read(offset, 8)
  if (head.length < 8) return false
  const id = head.toString('latin1', 0, 4)
  return id === 'data' || (/^\w[\w ]{3}$/.test(id) && offset + 8 + head.readUInt32LE(4) <= fileBytes)
}

function dataBytesOf(
  path: string,
  read: ReadBytes,
  chunk: { body: number; fileBytes: number; size: number; largeDataBytes: number | undefined },
): number {
  const { body, fileBytes, size, largeDataBytes } = chunk
  const available = fileBytes - body
  const isLarge = largeDataBytes !== undefined && (size === SIZE_RANGE - 1 || size === 0)
  const declared = isLarge ? largeDataBytes : size
  if (declared <= 0) return startsChunk(read, body, fileBytes) ? 0 : available
  if (!isLarge && size === SIZE_RANGE - 1) return available
  if (declared <= available) {
    // Writers without RF64 let the size wrap round at 4 GiB.
    return isLarge ? declared : declared + Math.floor((available - declared) / SIZE_RANGE) * SIZE_RANGE
  }
  if (!isLarge && isPlaceholder(size)) return available
  throw new Refusal(`${path} is cut off: it has ${available} of its ${declared} bytes of audio.`)
}

/** A writer that cannot go back, such as SoX or arecord on a pipe, leaves a size at or just under 2 or 4 GiB. */
function isPlaceholder(size: number): boolean {
  return [SIZE_RANGE / 2, SIZE_RANGE].some((limit) => size <= limit && size >= limit - 0x10000)
}

/** A GUID's first three fields are little-endian. */
function guidText(guid: Buffer): string {
  const swapped = (from: number, to: number): string =>
    Buffer.from(guid.subarray(from, to)).reverse().toString('hex')
  const plain = (from: number, to: number): string => guid.toString('hex', from, to)
  return [swapped(0, 4), swapped(4, 6), swapped(6, 8), plain(8, 10), plain(10, 16)].join('-')
}

function parseFormat(path: string, chunk: Buffer): SampleLayout {
  const extensible = chunk.length >= 2 && chunk.readUInt16LE(0) === FORMAT_TAG.extensible
  if (chunk.length < (extensible ? 40 : 16))
    throw new Refusal(`${path} is cut off or damaged: its format chunk is incomplete.`)
  const formatTag = chunk.readUInt16LE(extensible ? 24 : 0)
  const channels = chunk.readUInt16LE(2)
  const sampleRateHz = chunk.readUInt32LE(4)
  const frameBytes = chunk.readUInt16LE(12)
  const bits = chunk.readUInt16LE(14)
  if (channels < 1 || channels > LIMITS.wavChannels)
    throw new Refusal(`${path} has ${channels} channels; Auricle reads 1 to ${LIMITS.wavChannels}.`)
  checkSampleRate(path, sampleRateHz)

  const sampleBytes = frameBytes / channels
  const decode = decoderOf(formatTag, sampleBytes)
  if (decode && bits <= 8 * sampleBytes) {
    const channelMask = (extensible && chunk.readUInt32LE(20)) || null
    const subformat = extensible ? guidText(chunk.subarray(24, 40)) : null
    return { sampleRateHz, channels, channelMask, subformat, formatTag, sampleBytes, decode }
  }
  if (formatTag === FORMAT_TAG.pcm || formatTag === FORMAT_TAG.float)
    throw new Refusal(
      `${path} has a sample format that Auricle cannot read (${channels} × ${bits} bits in frames of ${frameBytes} bytes).`,
    )
  throw new Refusal(
    `${path} holds compressed audio (format 0x${formatTag.toString(16)}); save it as PCM or float.`,
  )
}
