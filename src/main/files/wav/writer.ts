import { writeSync } from 'node:fs'
import { peakOf } from '../../../shared/dsp/sample-blocks'
import { Refusal } from '../../../shared/refusal'
import { startTempFile } from '../disk/atomic-write'
import { asFileRefusal } from '../disk/file-errors'
import { encodeIntegers, FORMAT_TAG } from './samples'

export interface WavFormat {
  readonly sampleRateHz: number
  readonly channels: number
  /** 32 is float; the others are integers. */
  readonly bits: 16 | 24 | 32
  readonly channelMask?: number
}

/** The file appears only at `finish`. After a failure or `abort` nothing is left, and an earlier file is untouched. */
export interface WavWriter {
  /** Refuses NaN and infinity, and for integers any sample beyond ±1. */
  write(interleaved: Float32Array, frames: number): void
  finish(): void
  /** Does nothing after `finish`. */
  abort(): void
}

const BLOCK_FRAMES = 16_384
/** The system takes whole, aligned pages of this size in half the time of a renderer's blocks. */
const PAGE_BYTES = 2 ** 18
const MAX_SIZE = 0xffffffff
/** What follows the format tag in the GUID of an extensible header. */
const SUBFORMAT_TAIL = Buffer.from('000000001000800000aa00389b71', 'hex')

export function createWav(path: string, format: WavFormat): WavWriter {
  const { channels, bits } = format
  const page = Buffer.allocUnsafeSlow(PAGE_BYTES)
  let pageStart = 0
  let filled = encodeWavHeader(format, 0).copy(page)
  let framesWritten = 0
  let encoded = new DataView(new ArrayBuffer(0))
  let open = true
  const temp = startTempFile(path)

  function abort(): void {
    open = false
    temp.discard()
  }

  function attempt(step: () => void): void {
    if (!open) throw new Error('The WAV writer is closed.')
    try {
      step()
    } catch (error) {
      abort()
      throw asFileRefusal(error, path, 'write')
    }
  }

  function put(source: Uint8Array, at: number): void {
    for (let done = 0; done < source.length;)
      done += writeSync(temp.descriptor, source, done, source.length - done, at + done)
  }

  function append({ buffer, byteOffset }: ArrayBufferView, bytes: number): void {
    for (let done = 0; done < bytes;) {
      const count = Math.min(bytes - done, PAGE_BYTES - filled)
      page.set(new Uint8Array(buffer, byteOffset + done, count), filled)
      done += count
      filled += count
      if (filled < PAGE_BYTES) return
      put(page, pageStart)
      pageStart += PAGE_BYTES
      filled = 0
    }
  }

  return {
    write: (interleaved, frames) =>
      attempt(() => {
        const count = frames * channels
        const bytes = (count * bits) / 8
        checkSamples(path, interleaved, count, bits)
        if (bits !== 32) {
          if (encoded.byteLength < bytes) encoded = new DataView(new ArrayBuffer(bytes))
          encodeIntegers(interleaved, count, bits, encoded)
        }
        append(bits === 32 ? interleaved : encoded, bytes)
        framesWritten += frames
      }),
    finish: () =>
      attempt(() => {
        append(Buffer.alloc(1), filled % 2)
        put(page.subarray(0, filled), pageStart)
        put(encodeWavHeader(format, framesWritten), 0)
        temp.commit()
        open = false
      }),
    abort,
  }
}

function checkSamples(path: string, samples: Float32Array, count: number, bits: number): void {
  if (count > samples.length) throw new RangeError(`The buffer is too short for ${count} samples.`)
  const peak = peakOf(samples, count)
  if (!Number.isFinite(peak)) throw new Refusal(`Cannot write ${path}: a sample is not a finite number.`)
  if (bits !== 32 && peak > 1)
    throw new Refusal(
      `Cannot write ${path}: it would clip at ${bits} bits; lower the gain or use 32-bit float.`,
    )
}

/** Its length does not depend on `frames`: a JUNK chunk keeps the place that RF64's sizes take past 4 GiB. */
export function encodeWavHeader(format: WavFormat, frames: number): Buffer {
  const dataBytes = (frames * format.channels * format.bits) / 8
  const description = Buffer.concat([
    chunk('fmt ', encodeFormat(format)),
    ...(format.bits === 32 ? [chunk('fact', uint32(Math.min(frames, MAX_SIZE)))] : []),
  ])
  const sizes = Buffer.alloc(28)
  const riffBytes = 4 + (8 + sizes.length) + description.length + (8 + dataBytes + (dataBytes % 2))
  const large = riffBytes >= MAX_SIZE
  if (large) [riffBytes, dataBytes, frames].forEach((size, i) => sizes.writeBigUInt64LE(BigInt(size), 8 * i))
  return Buffer.concat([
    Buffer.from(large ? 'RF64' : 'RIFF'),
    uint32(large ? MAX_SIZE : riffBytes),
    Buffer.from('WAVE'),
    chunk(large ? 'ds64' : 'JUNK', sizes),
    description,
    Buffer.from('data'),
    uint32(large ? MAX_SIZE : dataBytes),
  ])
}

function encodeFormat({ sampleRateHz, channels, bits, channelMask }: WavFormat): Buffer {
  const formatTag = bits === 32 ? FORMAT_TAG.float : FORMAT_TAG.pcm
  const extensible = channels > 2 || channelMask !== undefined
  const frameBytes = (channels * bits) / 8
  const body = Buffer.alloc(extensible ? 40 : bits === 32 ? 18 : 16)
  body.writeUInt16LE(extensible ? FORMAT_TAG.extensible : formatTag, 0)
  body.writeUInt16LE(channels, 2)
  body.writeUInt32LE(sampleRateHz, 4)
  body.writeUInt32LE(sampleRateHz * frameBytes, 8)
  body.writeUInt16LE(frameBytes, 12)
  body.writeUInt16LE(bits, 14)
  if (extensible) {
    body.writeUInt16LE(22, 16)
    body.writeUInt16LE(bits, 18)
    body.writeUInt32LE(channelMask ?? 0, 20)
    body.writeUInt16LE(formatTag, 24)
    SUBFORMAT_TAIL.copy(body, 26)
  }
  return body
}

function chunk(id: string, body: Buffer): Buffer {
  return Buffer.concat([Buffer.from(id), uint32(body.length), body])
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4)
  bytes.writeUInt32LE(value)
  return bytes
}

/** Channels shorter than the longest are padded with silence. */
export function writeWav(
  path: string,
  audio: { sampleRateHz: number; channels: readonly ArrayLike<number>[]; channelMask?: number },
  bits: WavFormat['bits'] = 32,
): void {
  const { channels } = audio
  const frames = Math.max(...channels.map((samples) => samples.length))
  const block = new Float32Array(BLOCK_FRAMES * channels.length)
  const writer = createWav(path, { ...audio, channels: channels.length, bits })
  for (let start = 0; start < frames; start += BLOCK_FRAMES) {
    const count = Math.min(BLOCK_FRAMES, frames - start)
    channels.forEach((samples, channel) => {
      for (let i = 0; i < count; i++) block[i * channels.length + channel] = samples[start + i] ?? 0
    })
    writer.write(block, count)
  }
  writer.finish()
}
