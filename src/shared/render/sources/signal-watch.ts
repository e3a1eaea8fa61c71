import type { Source } from './source'

export interface SignalWatch {
  readonly source: Source
  /** In what has been read so far. */
  hasSignal(): boolean
}

function isSilent(block: Float32Array, first: number, end: number, step: number): boolean {
  for (let at = first; at < end; at += step) if (block[at] !== 0) return false
  return true
}

/** Notes whether any of these channels sounds as the source is read, which saves reading it again. */
export function watchChannels(source: Source, watched: readonly number[]): SignalWatch {
  const { sampleRateHz, channels, frames } = source
  let found = false
  return {
    hasSignal: () => found,
    source: {
      sampleRateHz,
      channels,
      frames,
      read(into, wanted) {
        const count = source.read(into, wanted)
        found ||= !watched.every((channel) => isSilent(into, channel, count * channels, channels))
        return count
      },
      seek: (frame) => source.seek(frame),
      close: () => source.close(),
    },
  }
}
