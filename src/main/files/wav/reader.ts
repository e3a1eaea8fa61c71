import { closeSync, openSync, readSync } from 'node:fs'
import { widenerOf } from '../../../shared/dsp/sample-blocks'
import { Refusal } from '../../../shared/refusal'
import { asFileRefusal, regularFileBytes } from '../disk/file-errors'
import { readWavHeader, type WavHeader } from './header'
import { firstNonFinite, FORMAT_TAG } from './samples'

export interface WavReader {
  readonly sampleRateHz: number
  readonly channels: number
  readonly frames: number
  /** Null where the file names no loudspeakers. */
  readonly channelMask: number | null
  /**
   * Fills the start of `into` with interleaved samples and returns the number of frames, which is less than
   * `frames` only at the end. Every sample is finite: NaN or infinity in the file is a refusal.
   */
  read(into: Float32Array, frames: number): number
  /** Clamped to the file. */
  seek(frame: number): void
  close(): void
}

export interface WavAudio {
  readonly sampleRateHz: number
  readonly channels: Float32Array[]
}

const BLOCK_FRAMES = 16_384

/** A reader of a WAV file itself, which also has what the file says beside its samples. */
export interface WavFile extends WavReader {
  readonly header: WavHeader
}

export function openWav(path: string): WavFile {
  const fileBytes = regularFileBytes(path)
  let descriptor: number | undefined
  try {
    descriptor = openSync(path, 'r')
    return streamWav(path, descriptor, readWavHeader(path, descriptor, fileBytes))
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor)
    throw asFileRefusal(error, path, 'read')
  }
}

function streamWav(path: string, descriptor: number, header: WavHeader): WavFile {
  const { sampleRateHz, channels, frames, channelMask, sampleBytes, dataOffset, decode } = header
  const isFloat = header.formatTag === FORMAT_TAG.float
  const frameBytes = channels * sampleBytes
  let encoded = new DataView(new ArrayBuffer(0))
  let position = 0
  let open = true

  function fill(target: Float32Array | DataView, bytes: number): void {
    try {
      for (let done = 0; done < bytes;) {
        const got = readSync(
          descriptor,
          target,
          done,
          bytes - done,
          dataOffset + position * frameBytes + done,
        )
        if (got === 0) throw new Refusal(`${path} was cut off while it was being read.`)
        done += got
      }
    } catch (error) {
      throw asFileRefusal(error, path, 'read')
    }
  }

  function checkFinite(samples: Float32Array, count: number): void {
    const index = firstNonFinite(samples, count)
    if (index < 0) return
    const seconds = (position + Math.floor(index / channels)) / sampleRateHz
    throw new Refusal(
      `${path} has a sample that is not a finite number (${samples[index]}) in channel ${(index % channels) + 1} at ${seconds.toFixed(3)} s.`,
    )
  }

  return {
    header,
    sampleRateHz,
    channels,
    frames,
    channelMask,
    read(into, wantedFrames) {
      if (!open) throw new Error('The WAV reader is closed.')
      const count = Math.min(wantedFrames, frames - position)
      if (count * channels > into.length) throw new RangeError(`The buffer is too short for ${count} frames.`)
      const bytes = count * frameBytes
      const widen =
        header.formatTag === FORMAT_TAG.pcm ? widenerOf(into, count * channels, sampleBytes) : null
      if (widen || (isFloat && sampleBytes === 4)) {
        // Every platform that Electron runs on is little-endian, as WAV is.
        fill(into, bytes)
        widen?.()
      } else {
        if (encoded.byteLength < bytes) encoded = new DataView(new ArrayBuffer(bytes))
        fill(encoded, bytes)
        decode(encoded, into, count * channels)
      }
      if (isFloat) checkFinite(into, count * channels)
      position += count
      return count
    },
    seek(frame) {
      position = Math.max(0, Math.min(frames, Math.floor(frame) || 0))
    },
    close() {
      if (open) closeSync(descriptor)
      open = false
    },
  }
}

/** The whole file in memory, for clips. Stream anything long with `openWav`. */
export function readWav(path: string): WavAudio {
  const reader = openWav(path)
  try {
    const channels = Array.from({ length: reader.channels }, () => new Float32Array(reader.frames))
    const block = new Float32Array(BLOCK_FRAMES * reader.channels)
    for (let start = 0; start < reader.frames; start += BLOCK_FRAMES) {
      const count = reader.read(block, BLOCK_FRAMES)
      channels.forEach((samples, channel) => {
        for (let i = 0; i < count; i++) samples[start + i] = block[i * channels.length + channel]
      })
    }
    return { sampleRateHz: reader.sampleRateHz, channels }
  } finally {
    reader.close()
  }
}
