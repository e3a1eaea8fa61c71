import { closeSync, openSync, writeSync } from 'node:fs'

export interface AdmChannel {
  /** The blocks' XML. */
  blocks: string
  type?: 'DirectSpeakers' | 'Matrix' | 'Objects' | 'HOA' | 'Binaural'
  /** Attributes and children of its `audioObject`. */
  attributes?: string
  children?: string
}

const TYPES = ['', 'DirectSpeakers', 'Matrix', 'Objects', 'HOA', 'Binaural']

const digitsOf = ({ type = 'Objects' }: AdmChannel, at: number): string =>
  `000${TYPES.indexOf(type)}${(0x1001 + at).toString(16)}`
const uidOf = (at: number): string => `ATU_${(at + 1).toString(16).padStart(8, '0')}`

export function timeOf(seconds: number): string {
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0')
  return `${two(seconds / 3600)}:${two((seconds / 60) % 60)}:${(seconds % 60).toFixed(5).padStart(8, '0')}`
}

export const xyz = (x: number, y: number, z = 0): string =>
  `<cartesian>1</cartesian><position coordinate="X">${x}</position><position coordinate="Y">${y}</position><position coordinate="Z">${z}</position>`

export const polar = (azimuthDeg: number, elevationDeg = 0): string =>
  `<position coordinate="azimuth">${azimuthDeg}</position><position coordinate="elevation">${elevationDeg}</position>`

export const jump = (seconds: number): string =>
  `<jumpPosition interpolationLength="${seconds}">1</jumpPosition>`

export function block(content: string, startSeconds?: number, seconds = 0): string {
  const times =
    startSeconds === undefined ? '' : ` rtime="${timeOf(startSeconds)}" duration="${timeOf(seconds)}"`
  return `<audioBlockFormat${times}>${content}</audioBlockFormat>`
}

/** One programme, with an object on each track. It comes in pieces, since it may be longer than a string can be. */
export function* admPieces(channels: readonly AdmChannel[]): Generator<string> {
  const objectId = (at: number): string => `AO_${(0x1001 + at).toString(16)}`
  yield `<?xml version="1.0" encoding="UTF-8"?>
<ebuCoreMain xmlns="urn:ebu:metadata-schema:ebuCore_2016"><coreMetadata><format><audioFormatExtended>
<audioProgramme audioProgrammeID="APR_1001" audioProgrammeName="Main"><audioContentIDRef>ACO_1001</audioContentIDRef></audioProgramme>
<audioContent audioContentID="ACO_1001">${channels.map((_, at) => `<audioObjectIDRef>${objectId(at)}</audioObjectIDRef>`).join('')}</audioContent>`
  for (const [at, channel] of channels.entries()) {
    const { type = 'Objects', attributes = '', children = '' } = channel
    const id = digitsOf(channel, at)
    yield `
<audioObject audioObjectID="${objectId(at)}" audioObjectName="Part ${at + 1}" ${attributes}><audioTrackUIDRef>${uidOf(at)}</audioTrackUIDRef>${children}</audioObject>
<audioChannelFormat audioChannelFormatID="AC_${id}" typeDefinition="${type}">`
    yield channel.blocks
    yield `</audioChannelFormat>
<audioStreamFormat audioStreamFormatID="AS_${id}"><audioChannelFormatIDRef>AC_${id}</audioChannelFormatIDRef></audioStreamFormat>
<audioTrackFormat audioTrackFormatID="AT_${id}_01"><audioStreamFormatIDRef>AS_${id}</audioStreamFormatIDRef></audioTrackFormat>
<audioTrackUID UID="${uidOf(at)}"><audioTrackFormatIDRef>AT_${id}_01</audioTrackFormatIDRef></audioTrackUID>`
  }
  yield '</audioFormatExtended></format></coreMetadata></ebuCoreMain>'
}

export const admXml = (channels: readonly AdmChannel[]): string => [...admPieces(channels)].join('')

/** Each track's format and pack, as their eight digits. */
export function chnaOf(formats: readonly string[], pack?: string): Buffer {
  const chunk = Buffer.alloc(4 + 40 * formats.length)
  for (const at of [0, 2]) chunk.writeUInt16LE(formats.length, at)
  formats.forEach((id, at) => {
    chunk.writeUInt16LE(at + 1, 4 + 40 * at)
    chunk.write(`${uidOf(at)}AT_${id}_01AP_${pack ?? id}`, 6 + 40 * at, 'latin1')
  })
  return chunk
}

export const chnaFor = (channels: readonly AdmChannel[]): Buffer => chnaOf(channels.map(digitsOf))

export interface Bw64 {
  tracks: number
  frames: number
  bits?: 24 | 32
  /** The start of the audio, interleaved. The rest is a hole in the file. */
  samples?: ArrayLike<number>
  repeats?: number
  /** After the audio. */
  chunks: Record<string, Iterable<string | Buffer>>
}

/** At 48 kHz. 32 bits are floats. */
export function writeBw64(
  path: string,
  { tracks, frames, bits = 32, samples = [], repeats = 1, chunks }: Bw64,
): string {
  const frameBytes = (tracks * bits) / 8
  const head = Buffer.alloc(80)
  head.write('BW64\xff\xff\xff\xffWAVEds64\x1c', 'latin1')
  head.writeBigUInt64LE(BigInt(frames * frameBytes), 28)
  head.write('fmt \x10', 48, 'latin1')
  head.writeUInt16LE(bits === 32 ? 3 : 1, 56)
  head.writeUInt16LE(tracks, 58)
  head.writeUInt32LE(48_000, 60)
  head.writeUInt32LE(48_000 * frameBytes, 64)
  head.writeUInt16LE(frameBytes, 68)
  head.writeUInt16LE(bits, 70)
  head.write('data\xff\xff\xff\xff', 72, 'latin1')
  const audio = Buffer.alloc((samples.length * bits) / 8)
  for (let at = 0; at < samples.length; at++)
    if (bits === 32) audio.writeFloatLE(samples[at], 4 * at)
    else audio.writeIntLE(Math.round(samples[at] * 2 ** 23), 3 * at, 3)
  const file = openSync(path, 'w')
  const put = (bytes: Buffer, offset: number): number =>
    offset + writeSync(file, bytes, 0, bytes.length, offset)
  for (let done = 0, at = put(head, 0); done < repeats; done++) at = put(audio, at)
  let end = head.length + frames * frameBytes
  for (const [id, pieces] of Object.entries(chunks)) {
    const start = end + (end % 2)
    end = start + 8
    for (const piece of pieces) end = put(Buffer.from(piece), end)
    const chunkHead = Buffer.from(id.padEnd(8))
    chunkHead.writeUInt32LE(end - start - 8, 4)
    put(chunkHead, start)
  }
  closeSync(file)
  return path
}
