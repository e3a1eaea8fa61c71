import { createConvolver, type Convolver, type StereoBlock } from '../dsp/convolver'
import { Ramp } from '../dsp/ramp'
import { resampleResponse } from '../dsp/resample'
import type { Direction } from '../hrtf/direction'
import { mapEars, type HrirPair, type HrtfView } from '../hrtf/hrtf-set'
import { pairAt } from '../hrtf/interpolation'
import { fadeFramesAt, type Renderer } from './renderer'

export interface LoudspeakerFilters {
  readonly sampleRateHz: number
  /** One for each channel, null for LFE. */
  readonly pairs: readonly (HrirPair | null)[]
  readonly lfeGain: number
}

/** The set's responses for each channel, at the programme's rate, with the set's own level and timing. */
export function loudspeakerPairs(
  view: HrtfView,
  directions: readonly (Direction | null)[],
  sampleRateHz: number,
): (HrirPair | null)[] {
  return directions.map((direction) => {
    if (!direction) return null
    const pair = pairAt(view, direction)
    return mapEars((ear) => resampleResponse(pair[ear], view.sampleRateHz, sampleRateHz))
  })
}

/** Virtual loudspeakers: each ear is the sum of the channels convolved with their responses, plus LFE as it is. */
export class LoudspeakerRenderer implements Renderer {
  readonly latencyFrames = 0
  private readonly convolver: Convolver
  private readonly loudspeakerChannels: number[]
  private readonly lfeChannels: number[]
  private readonly feeds: Float32Array[] = []
  private readonly lfeGain: Ramp

  constructor(
    private filters: LoudspeakerFilters,
    partitionFrames: number,
  ) {
    const fadeFrames = fadeFramesAt(filters.sampleRateHz)
    this.loudspeakerChannels = filters.pairs.flatMap((pair, channel) => (pair ? [channel] : []))
    this.lfeChannels = filters.pairs.flatMap((pair, channel) => (pair ? [] : [channel]))
    this.convolver = createConvolver(convolvedPairs(filters), { partitionFrames, fadeFrames })
    this.lfeGain = new Ramp(filters.lfeGain, fadeFrames)
  }

  get tailFrames(): number {
    return Math.max(0, ...convolvedPairs(this.filters).map((pair) => pair.left.length - 1))
  }

  /** Crossfades to other filters for the same channels. */
  setFilters(filters: LoudspeakerFilters): void {
    this.filters = filters
    this.convolver.setFilters(convolvedPairs(filters))
    this.lfeGain.glideTo(filters.lfeGain)
  }

  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    for (let feed = 0; feed < this.loudspeakerChannels.length; feed++)
      this.feeds[feed] = inputs[this.loudspeakerChannels[feed]]
    this.convolver.process(this.feeds, outputs, frames)
    if (this.lfeGain.remainingFrames === 0) {
      for (let index = 0; index < this.lfeChannels.length; index++)
        addToBothEars(inputs[this.lfeChannels[index]], this.lfeGain.next(), outputs, frames)
      return
    }
    for (let frame = 0; frame < frames; frame++) {
      let lfe = 0
      for (let index = 0; index < this.lfeChannels.length; index++)
        lfe += inputs[this.lfeChannels[index]][frame]
      lfe *= this.lfeGain.next()
      outputs[0][frame] += lfe
      outputs[1][frame] += lfe
    }
  }

  reset(): void {
    this.convolver.reset()
    this.lfeGain.jumpTo(this.filters.lfeGain)
  }
}

function addToBothEars(samples: Float32Array, gain: number, outputs: StereoBlock, frames: number): void {
  const left = outputs[0]
  const right = outputs[1]
  for (let frame = 0; frame < frames; frame++) {
    const sample = Math.fround(gain * samples[frame])
    left[frame] += sample
    right[frame] += sample
  }
}

function convolvedPairs({ pairs }: LoudspeakerFilters): HrirPair[] {
  return pairs.filter((pair) => pair !== null)
}

export function scalePair({ left, right }: HrirPair, gain: number): HrirPair {
  return { left: left.map((tap) => tap * gain), right: right.map((tap) => tap * gain) }
}
