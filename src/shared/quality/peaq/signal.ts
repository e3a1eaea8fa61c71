/** Audio at 48 kHz, full scale ±1, that can be read in pieces. */
export interface Signal {
  readonly channels: number
  /** Samples in each channel. */
  readonly length: number
  /** Fills one array for each channel from sample `start` on. Past the end it writes zeros. */
  read(start: number, into: readonly Float64Array[]): void
}

export function signalFrom(channels: readonly (Float32Array | Float64Array)[]): Signal {
  return {
    channels: channels.length,
    length: channels[0].length,
    read: (start, into) =>
      into.forEach((block, c) => block.fill(0).set(channels[c].subarray(start, start + block.length))),
  }
}

export function excerptOf(signal: Signal, from: number, length: number): Signal {
  return {
    channels: signal.channels,
    length,
    read(start, into) {
      signal.read(from + start, into)
      for (const block of into) block.fill(0, Math.max(0, length - start))
    },
  }
}

export function blocksFor({ channels }: Signal, samples: number): Float64Array[] {
  return Array.from({ length: channels }, () => new Float64Array(samples))
}
