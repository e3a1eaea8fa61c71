import { createConvolver } from '../../../dsp/convolution/convolver'
import type { Convolver, FilterTaps, StereoBlock } from '../../../dsp/convolution/convolver-types'
import type { RendererFilters } from '../../plan'
import {
  addBlock,
  fadeFramesAt,
  type MovedResponses,
  newStereoBlock,
  type Pose,
  type Renderer,
} from '../renderer'
import { longestOf, type LoudspeakerFilters } from './filters'
import { LfePath } from './lfe-path'

/** A convolver renews all its filters together, so one moving source should burden only a few still ones. */
export const GROUP_CHANNELS = 16

interface Group {
  readonly convolver: Convolver
  readonly channels: number[]
  readonly feeds: Float32Array[]
}

/** Virtual loudspeakers: each ear is the sum of the channels convolved with their responses, plus LFE unconvolved. */
export class LoudspeakerRenderer implements Renderer {
  private readonly groups: Group[] = []
  private readonly ears: StereoBlock
  private readonly lfe: LfePath

  /** With more than one group, a block may be no longer than `partitionFrames`. */
  constructor(
    private filters: LoudspeakerFilters,
    partitionFrames: number,
  ) {
    const { pairs, sampleRateHz } = filters
    // One set of filters is much like the next, so half the usual fade makes no click, and an edit is heard sooner.
    const options = { partitionFrames, fadeFrames: Math.round(fadeFramesAt(sampleRateHz) / 2) }
    for (let first = 0; first < pairs.length; first += GROUP_CHANNELS) {
      const channels = pairs
        .slice(first, first + GROUP_CHANNELS)
        .flatMap((pair, at) => (pair ? first + at : []))
      if (channels.length > 0)
        this.groups.push({ channels, feeds: [], convolver: createConvolver(pick(pairs, channels), options) })
    }
    this.ears = newStereoBlock(partitionFrames)
    this.lfe = new LfePath(filters)
  }

  get latencyFrames(): number {
    return this.filters.latencyFrames ?? 0
  }

  get tailFrames(): number {
    return Math.max(this.lfe.tailFrames, longestOf(this.filters.pairs) - 1)
  }

  setFilters(filters: RendererFilters): boolean {
    if (filters.kind !== 'loudspeakers') return false
    const { pairs } = filters
    if (pairs.some((pair, channel) => !pair !== !this.filters.pairs[channel])) return false
    this.filters = filters
    for (const { convolver, channels } of this.groups) convolver.setFilters(pick(pairs, channels))
    this.lfe.set(filters)
    return true
  }

  /** A group is moved whole or not at all. LFE is left alone. */
  setPose(_pose: Pose, moved?: MovedResponses): void {
    for (const { convolver, channels } of this.groups)
      if (moved?.pairs[channels[0]]) convolver.setFilters(pick(moved.pairs, channels), moved.fadeFrames)
  }

  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    if (this.groups.length === 0) for (const ear of outputs) ear.fill(0, 0, frames)
    for (let group = 0; group < this.groups.length; group++) {
      const { convolver, channels, feeds } = this.groups[group]
      for (let feed = 0; feed < channels.length; feed++) feeds[feed] = inputs[channels[feed]]
      convolver.process(feeds, group === 0 ? outputs : this.ears, frames)
      if (group > 0) addBlock(outputs, this.ears, frames)
    }
    this.lfe.addTo(inputs, outputs, frames)
  }
}

function pick(pairs: readonly (FilterTaps | null)[], channels: readonly number[]): FilterTaps[] {
  return channels.flatMap((channel) => pairs[channel] ?? [])
}
