import { type Convolver, createConvolver, type FilterPair, type StereoBlock } from '../../../dsp/convolver'
import { newStereoBlock } from '../renderer'
import { SceneEncoder } from './encoder'
import type { SceneFormat } from './format'
import type { SceneRenderer } from './motion'
import type { Placement } from './scene'

/** One pair for each of the 2n channels, which reaches its own ear only. */
export function decodingFilters({ filters }: SceneFormat): FilterPair[] {
  const silence = new Float64Array(filters.left[0].length)
  return [
    ...filters.left.map((left) => ({ left, right: silence })),
    ...filters.right.map((right) => ({ left: silence, right })),
  ]
}

/** The encoder, then the shared filters. It runs at the format's rate: see `formatAtRate`. */
export class FormatRenderer implements SceneRenderer {
  readonly latencyFrames: number
  readonly tailFrames: number
  /** Is shown the 2n channels as they pass. */
  onEncoded: ((channels: readonly Float32Array[], frames: number) => void) | null = null
  private readonly encoder: SceneEncoder
  private readonly decoder: Convolver
  private readonly encoded: Float32Array[]
  private readonly ears: StereoBlock

  constructor(format: SceneFormat, placements: readonly Placement[], partitionFrames: number) {
    this.encoder = new SceneEncoder(format, placements)
    const { periodFrames, latencyFrames, tailFrames } = this.encoder
    this.decoder = createConvolver(decodingFilters(format), { partitionFrames, fadeFrames: periodFrames })
    this.encoded = Array.from({ length: 2 * format.channels }, () => new Float32Array(periodFrames))
    this.ears = newStereoBlock(periodFrames)
    this.latencyFrames = latencyFrames
    this.tailFrames = tailFrames + format.filters.left[0].length - 1
  }

  setSource(index: number, placement: Placement): void {
    this.encoder.setSource(index, placement)
  }

  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    const { periodFrames } = this.encoder
    for (let done = 0; done < frames; done += periodFrames) {
      const count = Math.min(periodFrames, frames - done)
      this.encoder.process(inputs, this.encoded, count, done)
      this.onEncoded?.(this.encoded, count)
      this.decoder.process(this.encoded, this.ears, count)
      for (let side = 0; side < 2; side++)
        for (let at = 0; at < count; at++) outputs[side][done + at] = this.ears[side][at]
    }
  }

  seek(frame: number): void {
    this.encoder.seek(frame)
    this.decoder.reset()
  }

  reset(): void {
    this.seek(0)
  }
}
