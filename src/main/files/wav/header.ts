import { readSync } from 'node:fs'
import { LIMITS } from '../../../shared/limits'
import { Refusal } from '../../../shared/refusal'
import { checkSampleRate } from '../file-errors'
import { decoderOf, FORMAT_TAG, type DecodeSamples } from './samples'

interface SampleLayout {
  readonly sampleRateHz: number
  readonly channels: number
  /** Null where the file names no loudspeakers. */
  readonly channelMask: number | null
  readonly formatTag: number
  readonly sampleBytes: number
  readonly decode: DecodeSamples
}

export interface WavHeader extends SampleLayout {
  readonly dataOffset: number
  readonly frames: number
}

/** Gives fewer bytes than were asked for at the end of the file. */
type ReadBytes = (offset: number, length: number) => Buffer

interface Chunks {
  readonly layout: SampleLayout
  readonly data: { offset: number; bytes: number }
}

const WAVE64 = /^riff\x2e\x91\xcf/
const WAVE64_HEAD = 24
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
  const { layout, data } = WAVE64.test(start)
    ? findWave64Chunks(path, read, fileBytes)
    : findRiffChunks(path, read, fileBytes)
  const frames = Math.floor(data.bytes / (layout.channels * layout.sampleBytes))
  if (frames === 0) throw new Refusal(`${path} holds no audio.`)
  return { ...layout, dataOffset: data.offset, frames }
}

export function isWavStart(start: string): boolean {
  return /^(RIFF|RF64|BW64).{4}WAVE$/s.test(start) || WAVE64.test(start)
}

/** Wave64 names a chunk by a GUID that starts with RIFF's four letters. Its 64-bit size counts the header. */
function findWave64Chunks(path: string, read: ReadBytes, fileBytes: number): Chunks {
  let layout: SampleLayout | undefined
  for (let offset = 40; ;) {
    const head = read(offset, WAVE64_HEAD)
    const id = head.toString('latin1', 0, 4)
    const size = head.length < WAVE64_HEAD ? NaN : Number(head.readBigUInt64LE(16)) - WAVE64_HEAD
    const body = offset + WAVE64_HEAD
    if (id === 'data' && layout && !Number.isNaN(size)) {
      const available = fileBytes - body
      const isUnset = size <= 0 || size > 2 ** 62
      // The size may count padding that was never written.
      if (!isUnset && size > available + 7)
        throw new Refusal(`${path} is cut off: it has ${available} of its ${size} bytes of audio.`)
      return { layout, data: { offset: body, bytes: isUnset ? available : Math.min(size, available) } }
    }
    if (!(size >= 0))
      throw new Refusal(`${path} is cut off or damaged: it has no ${layout ? 'audio data' : 'format chunk'}.`)
    if (id === 'fmt ') layout = parseFormat(path, read(body, Math.min(size, 40)))
    offset = body + 8 * Math.ceil(size / 8)
  }
}

function findRiffChunks(path: string, read: ReadBytes, fileBytes: number): Chunks {
  let layout: SampleLayout | undefined
  let data: { offset: number; bytes: number } | undefined
  let largeDataBytes: number | undefined
  for (let offset = 12; !layout || !data;) {
    const head = read(offset, 8)
    if (head.length < 8 || !CHUNK_ID.test(head.toString('latin1', 0, 4)))
      throw new Refusal(`${path} is cut off or damaged: it has no ${layout ? 'audio data' : 'format chunk'}.`)
    const id = head.toString('latin1', 0, 4)
    const body = offset + 8
    let size = head.readUInt32LE(4)
    if (id === 'fmt ') layout = parseFormat(path, read(body, Math.min(size, 40)))
    if (id === 'ds64' && body + 16 <= fileBytes) largeDataBytes = Number(read(body + 8, 8).readBigInt64LE())
    if (id === 'data') {
      size = dataBytesOf(path, read, { body, fileBytes, size, largeDataBytes })
      data = { offset: body, bytes: size }
    }
    offset = body + size
    // An odd chunk is padded to an even length, but some writers forget to.
    if (size % 2 === 1 && !startsChunk(read, offset, fileBytes)) offset++
  }
  return { layout, data }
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

function parseFormat(path: string, chunk: Buffer): SampleLayout {
  const extensible = chunk.length >= 2 && chunk.readUInt16LE(0) === FORMAT_TAG.extensible
  if (chunk.length < (extensible ? 40 : 16))
    throw new Refusal(`${path} is cut off or damaged: its format chunk is incomplete.`)
  const formatTag = chunk.readUInt16LE(extensible ? 24 : 0)
  const channels = chunk.readUInt16LE(2)
  const sampleRateHz = chunk.readUInt32LE(4)
  const frameBytes = chunk.readUInt16LE(12)
  const bits = chunk.readUInt16LE(14)
  if (channels < 1 || channels > LIMITS.audioChannels)
    throw new Refusal(`${path} has ${channels} channels; Auricle reads 1 to ${LIMITS.audioChannels}.`)
  checkSampleRate(path, sampleRateHz)

  const sampleBytes = frameBytes / channels
  const decode = decoderOf(formatTag, sampleBytes)
  if (decode && bits <= 8 * sampleBytes) {
    const channelMask = (extensible && chunk.readUInt32LE(20)) || null
    return { sampleRateHz, channels, channelMask, formatTag, sampleBytes, decode }
  }
  if (formatTag === FORMAT_TAG.pcm || formatTag === FORMAT_TAG.float)
    throw new Refusal(
      `${path} has a sample format that Auricle cannot read (${channels} × ${bits} bits in frames of ${frameBytes} bytes).`,
    )
  throw new Refusal(
    `${path} holds compressed audio (format 0x${formatTag.toString(16)}); save it as PCM or float.`,
  )
}
