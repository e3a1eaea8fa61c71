import type { Source } from './source'

const BLOCK_FRAMES = 1024

/** Each channel is a sum of the source's, by a matrix of `[to][from]`. */
export function mixedSource(source: Source, matrix: readonly (readonly number[])[]): Source {
  const { sampleRateHz, frames, channels: given } = source
  const channels = matrix.length
  const terms = matrix.flatMap((row, to) =>
    row.flatMap((gain, from) => (gain === 0 ? [] : { to, from, gain })),
  )
  const block = new Float32Array(BLOCK_FRAMES * given)
  return {
    sampleRateHz,
    frames,
    channels,
    seek: (frame) => source.seek(frame),
    close: () => source.close(),
    read(into, wanted): number {
      let done = 0
      for (let count = 1; count > 0 && done < wanted; done += count) {
        count = source.read(block, Math.min(BLOCK_FRAMES, wanted - done))
        into.fill(0, done * channels, (done + count) * channels)
        for (const { to, from, gain } of terms)
          for (let frame = 0; frame < count; frame++)
            into[(done + frame) * channels + to] += gain * block[frame * given + from]
      }
      return done
    },
  }
}
