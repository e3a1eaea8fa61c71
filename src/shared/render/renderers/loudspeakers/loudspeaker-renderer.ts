import { createConvolver, type Convolver, type StereoBlock } from '../../../dsp/convolver'
import { resampleResponse } from '../../../dsp/resample'
import type { Direction } from '../../../hrtf/direction'
import { mapEars, type HrirPair, type HrtfView } from '../../../hrtf/hrtf-set'
import { pairAt } from '../../../hrtf/interpolation'
import { LfePath } from './lfe-path'
import { fadeFramesAt, newStereoBlock, type Renderer } from '../renderer'

export interface LoudspeakerFilters {
  readonly sampleRateHz: number
  /** One for each channel, null for LFE. */
  readonly pairs: readonly (HrirPair | null)[]
  readonly lfeGain: number
  readonly lfeLowPassHz?: number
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

/** A convolver, and the channels that feed it. */
interface Bank {
  readonly convolver: Convolver
  readonly channels: number[]
  readonly feeds: Float32Array[]
}

const SILENT_PAIR: HrirPair = { left: new Float64Array(1), right: new Float64Array(1) }

/** Virtual loudspeakers: each ear is the sum of the channels convolved with their responses, plus LFE unconvolved. */
export class LoudspeakerRenderer implements Renderer {
  readonly latencyFrames = 0
  private bank: Bank
  /** Banks that fade out because LFE has moved to another channel. */
  private readonly leaving: { bank: Bank; framesLeft: number }[] = []
  private scratch = newStereoBlock(0)
  private readonly lfe: LfePath

  constructor(
    private filters: LoudspeakerFilters,
    private readonly partitionFrames: number,
  ) {
    this.bank = this.newBank(convolvedPairs(filters))
    this.lfe = new LfePath(filters)
  }

  get tailFrames(): number {
    return Math.max(this.lfe.tailFrames, ...convolvedPairs(this.filters).map((pair) => pair.left.length - 1))
  }

  /** Crossfades to other filters for as many channels. */
  setFilters(filters: LoudspeakerFilters): void {
    const lfeMoved = filters.pairs.some((pair, channel) => !pair !== !this.filters.pairs[channel])
    this.filters = filters
    const pairs = convolvedPairs(filters)
    if (lfeMoved) {
      const { bank } = this
      bank.convolver.setFilters(bank.channels.map(() => SILENT_PAIR))
      // A fade that is under way finishes first.
      this.leaving.push({ bank, framesLeft: 3 * fadeFramesAt(filters.sampleRateHz) })
      this.scratch = newStereoBlock(this.partitionFrames)
      this.bank = this.newBank(pairs.map((pair) => scalePair(pair, 0)))
    }
    this.bank.convolver.setFilters(pairs)
    this.lfe.set(filters)
  }

  /** The same loudspeakers for another pose of the head. LFE is left alone. */
  turnTo(filters: LoudspeakerFilters, fadeFrames: number): void {
    this.bank.convolver.setFilters(convolvedPairs(filters), fadeFrames)
  }

  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    convolve(this.bank, inputs, outputs, frames)
    if (this.leaving.length > 0) this.addLeaving(inputs, outputs, frames)
    this.lfe.addTo(inputs, outputs, frames)
  }

  reset(): void {
    this.bank.convolver.reset()
    this.leaving.length = 0
    this.lfe.reset()
  }

  private newBank(pairs: HrirPair[]): Bank {
    const { partitionFrames, filters } = this
    return {
      convolver: createConvolver(pairs, { partitionFrames, fadeFrames: fadeFramesAt(filters.sampleRateHz) }),
      channels: filters.pairs.flatMap((pair, channel) => (pair ? [channel] : [])),
      feeds: [],
    }
  }

  private addLeaving(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    if (this.scratch[0].length < frames) this.scratch = newStereoBlock(frames)
    for (const each of this.leaving) {
      convolve(each.bank, inputs, this.scratch, frames)
      for (let ear = 0; ear < 2; ear++)
        for (let frame = 0; frame < frames; frame++) outputs[ear][frame] += this.scratch[ear][frame]
      each.framesLeft -= frames
    }
    if (this.leaving[0].framesLeft <= 0) this.leaving.shift()
  }
}

function convolve(bank: Bank, inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
  for (let feed = 0; feed < bank.channels.length; feed++) bank.feeds[feed] = inputs[bank.channels[feed]]
  bank.convolver.process(bank.feeds, outputs, frames)
}

function convolvedPairs({ pairs }: LoudspeakerFilters): HrirPair[] {
  return pairs.filter((pair) => pair !== null)
}

export function scalePair({ left, right }: HrirPair, gain: number): HrirPair {
  return { left: left.map((tap) => tap * gain), right: right.map((tap) => tap * gain) }
}
