import {
  type Convolver,
  createConvolver,
  type FilterPair,
  type StereoBlock,
} from '../../../dsp/convolution/convolver'
import type { Position } from '../../../hrtf/hrtf-set'
import { isAhead, seenFrom } from '../../tracking/head-pose'
import { newStereoBlock, type Pose, type Renderer } from '../renderer'
import { SceneEncoder } from './encoder'
import type { SceneFormat } from './format'
import type { Placement } from './placement'

const UNHEARD: Placement = { azimuthDeg: 0, elevationDeg: 0, gainDb: -Infinity }

let lastGrid: readonly Position[] = []

/** What is derived from a grid is cached by its array, and takes longer than a block to derive again. */
function knownGrid(positions: readonly Position[]): readonly Position[] {
  const same =
    lastGrid.length === positions.length &&
    lastGrid.every(({ azimuthDeg, elevationDeg, radiusM }, at) => {
      const other = positions[at]
      return (
        azimuthDeg === other.azimuthDeg && elevationDeg === other.elevationDeg && radiusM === other.radiusM
      )
    })
  return same ? lastGrid : (lastGrid = positions)
}

/** One pair for each of the 2n channels, which reaches its own ear only. */
export function decodingFilters({ filters }: SceneFormat): FilterPair[] {
  const silence = new Float64Array(filters.left[0].length)
  return [
    ...filters.left.map((left) => ({ left, right: silence })),
    ...filters.right.map((right) => ({ left: silence, right })),
  ]
}

/** The encoder, then the shared filters. It runs at the format's rate: see `formatAtRate`. */
export class FormatRenderer implements Renderer {
  readonly latencyFrames: number
  readonly tailFrames: number
  /** Is shown the 2n channels as they pass. */
  onEncoded: ((channels: readonly Float32Array[], frames: number) => void) | null = null
  private readonly encoder: SceneEncoder
  private readonly decoder: Convolver
  private readonly encoded: Float32Array[]
  private readonly ears: StereoBlock

  constructor(
    format: SceneFormat,
    private pose: Pose,
    partitionFrames: number,
  ) {
    const places = pose.places.map((_, index) => this.seen(index))
    this.encoder = new SceneEncoder({ ...format, positions: knownGrid(format.positions) }, places)
    const { periodFrames, latencyFrames, tailFrames } = this.encoder
    this.decoder = createConvolver(decodingFilters(format), { partitionFrames, fadeFrames: periodFrames })
    this.encoded = Array.from({ length: 2 * format.channels }, () => new Float32Array(periodFrames))
    this.ears = newStereoBlock(periodFrames)
    this.latencyFrames = latencyFrames
    this.tailFrames = tailFrames + format.filters.left[0].length - 1
  }

  setFilters(): boolean {
    return false
  }

  setPose(pose: Pose): void {
    const before = this.pose
    this.pose = pose
    pose.places.forEach((place, index) => {
      if (place !== before.places[index] || pose.head !== before.head)
        this.encoder.setSource(index, this.seen(index))
    })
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

  private seen(index: number): Placement {
    const { head, places } = this.pose
    const place = places[index] ?? UNHEARD
    return isAhead(head) ? place : { ...place, ...seenFrom(head, place) }
  }
}
