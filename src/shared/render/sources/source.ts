/** Multichannel audio that is read a block at a time. An open WAV file is one. */
export interface Source {
  readonly sampleRateHz: number
  readonly channels: number
  readonly frames: number
  /** Fills `into` as `[frame][channel]`. Returns the frames read, which are fewer only at the end. */
  read(into: Float32Array, frames: number): number
  /** The same as `[channel][frame]`, with silence past the end, where that is how the source holds its audio. */
  readChannels?(into: readonly Float32Array[], frames: number): void
  seek(frame: number): void
  close(): void
  /** Where reading may have to wait: how many frames are ready, or Infinity if all the rest are. */
  readyFrames?(): number
  /** Tells such a source where the next seek will go. */
  prefetch?(frame: number): void
}

/** +60 dBFS. A float file or device can hold anything, and anything above this is damage rather than sound. */
export const LARGEST_SAMPLE = 1000

const BLOCK_FRAMES = 1024

/** A source from a function that fills each channel from a given frame on, with silence past the end. */
export function planarSource(
  { sampleRateHz, channels, frames }: Pick<Source, 'sampleRateHz' | 'channels' | 'frames'>,
  fill: (startFrame: number, into: readonly Float32Array[], frames: number) => void,
  close = (): void => undefined,
): Source {
  let blocks: Float32Array[] | undefined
  let position = 0
  return {
    sampleRateHz,
    channels,
    frames,
    close,
    seek: (frame) => void (position = frame),
    readChannels(into, count): void {
      fill(position, into, count)
      position += count
    },
    read(into, wanted): number {
      blocks ??= Array.from({ length: channels }, () => new Float32Array(BLOCK_FRAMES))
      const total = Math.max(0, Math.min(wanted, frames - position))
      for (let done = 0; done < total; done += BLOCK_FRAMES) {
        const count = Math.min(BLOCK_FRAMES, total - done)
        fill(position + done, blocks, count)
        for (let channel = 0; channel < channels; channel++)
          for (let at = 0; at < count; at++) into[(done + at) * channels + channel] = blocks[channel][at]
      }
      position += total
      return total
    },
  }
}

/** The channels are equally long. */
export function memorySource(
  channels: readonly (Float32Array | Float64Array)[],
  sampleRateHz: number,
): Source {
  return planarSource(
    { sampleRateHz, channels: channels.length, frames: channels[0].length },
    (start, into, count) =>
      channels.forEach((samples, at) =>
        into[at].fill(0, 0, count).set(samples.subarray(start, start + count)),
      ),
  )
}

/** One channel, again and again without end. */
export function repeatingSource(samples: Float32Array, sampleRateHz: number): Source {
  return planarSource({ sampleRateHz, channels: 1, frames: Infinity }, (start, [into], count) => {
    for (let frame = 0; frame < count; frame++) into[frame] = samples[(start + frame) % samples.length]
  })
}

/** The part of a source from one time to another, as far as the source has it. */
export function excerptOf(source: Source, startSeconds: number, endSeconds: number): Source {
  const { sampleRateHz, channels } = source
  const [start, end] = [startSeconds, endSeconds].map((at) =>
    Math.min(source.frames, Math.round(at * sampleRateHz)),
  )
  let position = 0
  function seek(frame: number): void {
    position = frame
    source.seek(start + frame)
  }
  seek(0)
  return {
    sampleRateHz,
    channels,
    frames: end - start,
    seek,
    read(into, wanted): number {
      const count = source.read(into, Math.min(wanted, end - start - position))
      position += count
      return count
    },
    close: () => source.close(),
  }
}
