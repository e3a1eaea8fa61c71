/** One input's impulse responses to the two outputs. Lengths may differ between inputs. */
export interface FilterPair {
  readonly left: Float64Array
  readonly right: Float64Array
}

/** The same in either precision. */
export type FilterTaps = Readonly<Record<keyof FilterPair, Float64Array | Float32Array>>

export type StereoBlock = readonly [left: Float32Array, right: Float32Array]

export interface ConvolverOptions {
  /** A power of two. Any block length gives the same samples, but multiples of this one cost least. */
  readonly partitionFrames: number
  /** How long a change of filters takes. */
  readonly fadeFrames: number
  /**
   * Spreads the work of `setFilters` over the blocks that follow, this many taps of one pair for each frame. The fade
   * waits for the last, and the responses must not change meanwhile.
   */
  readonly loadTapsPerFrame?: number
}

/** N inputs to two outputs, each the sum of the inputs convolved with their filters. It adds no latency. */
export interface Convolver {
  /** Whether the newest filters have yet to start fading in. */
  readonly hasWaitingFilters: boolean
  /**
   * Crossfades to the output that these filters would give had they always been there. A fade that is under way
   * finishes first, and only the newest filters wait for it. May allocate, so call it between blocks. `fadeFrames` is for
   * this change alone.
   */
  setFilters(filters: readonly FilterTaps[], fadeFrames?: number): void
  /** Overwrites the first `frames` of both outputs, which must not share memory with the inputs. */
  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void
  /** Forgets past input, and takes the newest filters at once. */
  reset(): void
}
