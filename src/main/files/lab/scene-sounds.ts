import { resampleSignal } from '../../../shared/dsp/resampling/resample'
import type { SceneSource } from '../../../shared/render/renderers/scene/scene'
import { periodsOf } from '../rate-periods'
import { openWav, type WavReader } from '../wav/reader'

/** A scene's sound files as one mono stream for each source, at one rate, each placed at its start. */
export interface SceneSounds {
  readonly sampleRateHz: number
  /** Until the last source ends. */
  readonly frames: number
  readonly warnings: readonly string[]
  /** Fills the first `frames` of each source's block from this frame of the scene, with silence where it has none. */
  readonly read: (startFrame: number, into: readonly Float32Array[], frames: number) => void
  readonly close: () => void
}

const PIECE_FRAMES = 8192
/** Beyond the resampler's reach, in frames of the lower rate, so that a piece comes out as it would in the whole. */
const MARGIN_FRAMES = 80
/** Some systems let a process hold only 256 files. */
const MOST_OPEN_FILES = 128

function readMono(wav: WavReader, startFrame: number, wanted: number): Float32Array {
  const { channels } = wav
  const interleaved = new Float32Array(wanted * channels)
  wav.seek(startFrame)
  const frames = wav.read(interleaved, wanted)
  if (channels === 1) return interleaved
  const mono = new Float32Array(wanted)
  for (let frame = 0; frame < frames; frame++)
    for (let channel = 0; channel < channels; channel++)
      mono[frame] += interleaved[frame * channels + channel] / channels
  return mono
}

function readPiece(wav: WavReader, startFrame: number, toHz: number): Float32Array {
  const fromHz = wav.sampleRateHz
  if (fromHz === toHz) return readMono(wav, startFrame, PIECE_FRAMES)
  // Resampling starts where a frame of the file and a frame of the result coincide.
  const [periodIn, periodOut] = periodsOf(fromHz, toHz)
  const margin = MARGIN_FRAMES * Math.max(1, toHz / fromHz)
  const first = Math.max(0, Math.floor((startFrame - margin) / periodOut))
  const skipped = startFrame - first * periodOut
  const wanted = Math.ceil(((skipped + PIECE_FRAMES + margin) * fromHz) / toHz)
  const resampled = resampleSignal(readMono(wav, first * periodIn, wanted), fromHz, toHz)
  return new Float32Array(resampled.subarray(skipped, skipped + PIECE_FRAMES))
}

/** Checks every file at once, then streams. Without a rate, the highest among the files serves. */
export function openSceneSounds(
  sources: readonly Pick<SceneSource, 'file' | 'startSeconds'>[],
  rateHz?: number,
): SceneSounds {
  const files = new Map<string, { wav: WavReader; isOpen: boolean }>()
  const close = (): void => {
    for (const file of files.values()) if (file.isOpen) file.wav.close()
    files.clear()
  }
  const open = (path: string): { wav: WavReader; isOpen: boolean } => {
    const file = { wav: openWav(path), isOpen: files.size < MOST_OPEN_FILES }
    if (!file.isOpen) file.wav.close()
    files.set(path, file)
    return file
  }
  try {
    const opened = sources.map(({ file }) => files.get(file) ?? open(file))
    const sampleRateHz = rateHz ?? Math.max(...opened.map(({ wav }) => wav.sampleRateHz))
    const streams = opened.map(({ wav, isOpen }, index) => {
      const first = Math.round(sources[index].startSeconds * sampleRateHz)
      const end = first + Math.ceil((wav.frames * sampleRateHz) / wav.sampleRateHz)
      let piece: Float32Array = new Float32Array(0)
      let pieceStart = 0
      const load = (frame: number): void => {
        const reader = isOpen ? wav : openWav(sources[index].file)
        try {
          piece = readPiece(reader, frame - first, sampleRateHz)
          pieceStart = frame
        } finally {
          if (!isOpen) reader.close()
        }
      }
      const read = (startFrame: number, into: Float32Array, frames: number): void => {
        into.fill(0, 0, frames)
        const stop = Math.min(end, startFrame + frames)
        for (let frame = Math.max(first, startFrame); frame < stop;) {
          if (frame < pieceStart || frame >= pieceStart + piece.length) load(frame)
          const part = piece.subarray(frame - pieceStart, stop - pieceStart)
          into.set(part, frame - startFrame)
          frame += part.length
        }
      }
      return { end, read }
    })
    return {
      sampleRateHz,
      frames: Math.max(0, ...streams.map(({ end }) => end)),
      warnings: [...files]
        .filter(([, { wav }]) => wav.channels > 1)
        .map(([path, { wav }]) => `${path} has ${wav.channels} channels, so their mean is the source.`),
      read: (startFrame, into, frames) =>
        streams.forEach(({ read }, index) => read(startFrame, into[index], frames)),
      close,
    }
  } catch (error) {
    close()
    throw error
  }
}
