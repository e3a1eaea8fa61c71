import { type Convolver, createConvolver, type StereoBlock } from '../../../dsp/convolver'
import { dbToGain } from '../../../dsp/decibels'
import { resampledTaps, resampleResponse } from '../../../dsp/resample'
import { type HrirPair, type HrtfView, mapEars } from '../../../hrtf/hrtf-set'
import { pairAt } from '../../../hrtf/interpolation'
import { scalePair } from '../loudspeakers/loudspeaker-renderer'
import { newStereoBlock } from '../renderer'
import { controlFramesAt, Motion, type SceneRenderer } from './motion'
import type { Placement } from './scene'

/** A convolver renews all its filters together, so one moving source should burden only a few still ones. */
const GROUP_SOURCES = 16

interface Group {
  readonly motions: Motion[]
  readonly pairs: HrirPair[]
  readonly feeds: Float32Array[]
  readonly convolver: Convolver
}

/**
 * Each source convolved with its own responses, with the set's level and timing. A moving source crossfades to
 * newly interpolated responses in every control period, which allocates.
 */
export class DirectRenderer implements SceneRenderer {
  readonly latencyFrames = 0
  readonly tailFrames: number
  private readonly groups: Group[] = []
  private readonly periodFrames: number
  private readonly ears: StereoBlock
  private frame = 0
  private phase = 0

  constructor(
    private readonly view: HrtfView,
    private readonly sampleRateHz: number,
    placements: readonly Placement[],
    partitionFrames: number,
  ) {
    const fadeFrames = controlFramesAt(sampleRateHz)
    const sameRate = view.sampleRateHz === sampleRateHz
    this.periodFrames = fadeFrames
    this.ears = newStereoBlock(fadeFrames)
    this.tailFrames =
      (sameRate ? view.taps : resampledTaps(view.taps, view.sampleRateHz, sampleRateHz, 0)) - 1
    for (let first = 0; first < placements.length; first += GROUP_SOURCES) {
      const motions = placements.slice(first, first + GROUP_SOURCES).map((placement) => new Motion(placement))
      for (const motion of motions) motion.advanceTo(0)
      const pairs = motions.map((motion) => this.pairOf(motion))
      const feeds = motions.map(() => new Float32Array(fadeFrames))
      this.groups.push({
        motions,
        pairs,
        feeds,
        convolver: createConvolver([...pairs], { partitionFrames, fadeFrames }),
      })
    }
  }

  setSource(index: number, placement: Placement): void {
    this.groups[Math.floor(index / GROUP_SOURCES)].motions[index % GROUP_SOURCES].placement = placement
  }

  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    outputs[0].fill(0, 0, frames)
    outputs[1].fill(0, 0, frames)
    for (let done = 0; done < frames;) {
      if (this.phase === 0) this.steerTo(this.frame + this.periodFrames)
      const count = Math.min(frames - done, this.periodFrames - this.phase)
      let source = 0
      for (const { feeds, convolver } of this.groups) {
        for (const feed of feeds) {
          const input = inputs[source++]
          if (count === input.length) feed.set(input)
          else for (let at = 0; at < count; at++) feed[at] = input[done + at]
        }
        convolver.process(feeds, this.ears, count)
        for (let side = 0; side < 2; side++)
          for (let at = 0; at < count; at++) outputs[side][done + at] += this.ears[side][at]
      }
      done += count
      this.phase = (this.phase + count) % this.periodFrames
    }
  }

  seek(frame: number): void {
    this.phase = 0
    this.steerTo(frame)
    for (const { convolver } of this.groups) convolver.reset()
  }

  reset(): void {
    this.seek(0)
  }

  private steerTo(frame: number): void {
    this.frame = frame
    for (const { motions, pairs, convolver } of this.groups) {
      let changed = false
      for (let index = 0; index < motions.length; index++) {
        if (!motions[index].advanceTo(frame / this.sampleRateHz)) continue
        pairs[index] = this.pairOf(motions[index])
        changed = true
      }
      if (changed) convolver.setFilters([...pairs])
    }
  }

  private pairOf({ direction, placement }: Motion): HrirPair {
    const { view, sampleRateHz } = this
    const measured = pairAt(view, direction)
    const pair =
      view.sampleRateHz === sampleRateHz
        ? measured
        : mapEars((ear) => resampleResponse(measured[ear], view.sampleRateHz, sampleRateHz))
    return placement.gainDb ? scalePair(pair, dbToGain(placement.gainDb)) : pair
  }
}
