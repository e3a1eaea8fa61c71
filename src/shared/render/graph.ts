import type { StereoBlock } from '../dsp/convolution/convolver-types'
import { Ramp } from '../dsp/ramp'
import { Downmix } from './mix/downmix'
import { MonoFold } from './mix/mono-fold'
import { HeadphoneFilter } from './output/headphone-filter'
import type { RendererFilters, RenderPlan } from './plan'
import { createRenderer } from './renderers/create'
import {
  addBlock,
  fadeFramesAt,
  type MovedResponses,
  newStereoBlock,
  type Pose,
  type Renderer,
} from './renderers/renderer'
import { type Placement, placesAt } from './renderers/scene/placement'
import { RoomMixer } from './room/room-mixer'
import type { Source } from './sources/source'
import { AHEAD } from './tracking/head-pose'

/** A new renderer runs unheard for its tail, or this long at most, since with no past it would begin with a step. */
const LONGEST_PRE_ROLL_FRAMES = 4096

/**
 * One source's way to the ears: solo and mute, mono, the renderer with its room, the downmix and the headphone EQ.
 * Any part of its plan can change while it runs, and every change is a crossfade.
 */
export class RenderGraph {
  private readonly fadeFrames: number
  private readonly gains: Ramp[]
  private readonly mono: MonoFold
  private readonly room: RoomMixer
  private readonly downmix: Downmix
  private readonly crossfeed: Ramp
  private readonly headphoneEq: HeadphoneFilter
  private readonly ears: StereoBlock
  /** The planned one, and those that still sound while it takes over. */
  private readonly renderers: { readonly renderer: Renderer; readonly gain: Ramp }[] = []
  private planned: Renderer | null = null
  private preRollFrames = 0
  private placements: readonly (Placement | null)[] = []
  private pose: Pose = { head: AHEAD, places: [] }
  private seconds = 0

  /** `blockFrames` is a power of two, and the longest block that it will get. */
  constructor(
    { channels, sampleRateHz }: Pick<Source, 'channels' | 'sampleRateHz'>,
    private readonly blockFrames: number,
  ) {
    this.fadeFrames = fadeFramesAt(sampleRateHz)
    this.gains = Array.from({ length: channels }, () => new Ramp(1, this.fadeFrames))
    this.mono = new MonoFold(channels, sampleRateHz)
    this.room = new RoomMixer(channels, sampleRateHz, blockFrames)
    this.downmix = new Downmix(channels, sampleRateHz)
    this.crossfeed = new Ramp(0, this.fadeFrames)
    this.headphoneEq = new HeadphoneFilter(this.fadeFrames, blockFrames)
    this.ears = newStereoBlock(blockFrames)
  }

  get renderer(): Renderer | null {
    return this.planned
  }

  /** False while there is no renderer to hear. */
  get sounds(): boolean {
    return this.renderers.length > 0
  }

  /** How long the output goes on after the input has ended. */
  get tailFrames(): number {
    return Math.max(this.planned?.tailFrames ?? 0, this.room.tailFrames) + this.headphoneEq.tailFrames
  }

  /** Takes the parts that are given, and keeps the rest. Call it between blocks. */
  set({ placements, renderer, room, mix, headphoneEq }: Partial<RenderPlan<RendererFilters>>): void {
    if (placements !== undefined) {
      this.placements = placements ?? []
      this.pose = { ...this.pose, places: placesAt(this.placements, this.seconds) }
    }
    if (renderer !== undefined) this.setRenderer(renderer)
    if (room !== undefined) this.room.setFilters(room)
    if (placements !== undefined || room) this.setPose(this.pose.head)
    if (headphoneEq !== undefined) this.headphoneEq.setKernels(headphoneEq)
    if (!mix) return
    this.gains.forEach((gain, channel) => gain.glideTo(mix.silenced?.[channel] ? 0 : 1))
    this.mono.setGains(mix.mono ?? null)
    this.downmix.setGains(mix.downmix ?? null)
    this.crossfeed.glideTo(mix.sumEars ? 0.5 : 0)
  }

  setPose(head = this.pose.head, responses?: MovedResponses): void {
    this.pose = { ...this.pose, head }
    this.planned?.setPose(this.pose, responses)
    this.room.setPlaces(this.pose.places)
  }

  /** Sounds with a path glide to where it has them at this time. */
  moveTo(seconds: number): void {
    this.seconds = seconds
    const places = placesAt(this.placements, seconds, this.pose.places)
    if (places === this.pose.places) return
    this.pose = { ...this.pose, places }
    this.setPose()
  }

  /** Before the first block: starts with the plan fully in force. */
  skipFades(): void {
    this.fadeRenderers()
    for (const ramp of [...this.gains, this.crossfeed, ...this.renderers.map(({ gain }) => gain)])
      ramp.finish()
    for (const part of [this.mono, this.room, this.downmix, this.headphoneEq]) part.skipFades()
  }

  /** `inputs` is `[channel][frame]`, and the mix changes it in place. Overwrites the first `frames` of both outputs. */
  process(inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void {
    for (let channel = 0; channel < this.gains.length; channel++)
      this.gains[channel].scale(inputs[channel], frames)
    this.mono.process(inputs, frames)
    this.room.process(inputs, this.render, outputs, frames)
    this.downmix.process(inputs, outputs, frames)
    if (!this.crossfeed.silent)
      for (let frame = 0; frame < frames; frame++) {
        const moved = this.crossfeed.next() * (outputs[0][frame] - outputs[1][frame])
        outputs[0][frame] -= moved
        outputs[1][frame] += moved
      }
    this.headphoneEq.process(outputs, frames)
  }

  private readonly render = (inputs: readonly Float32Array[], outputs: StereoBlock, frames: number): void => {
    const { renderers } = this
    if (renderers.length === 1 && renderers[0].gain.unity)
      return renderers[0].renderer.process(inputs, outputs, frames)
    for (const ear of outputs) ear.fill(0, 0, frames)
    for (let index = renderers.length - 1; index >= 0; index--) {
      const { renderer, gain } = renderers[index]
      renderer.process(inputs, this.ears, frames)
      addBlock(outputs, this.ears, frames, gain)
      if (gain.silent && renderer !== this.planned) renderers.splice(index, 1)
    }
    if (this.preRollFrames > 0 && (this.preRollFrames -= frames) <= 0) this.fadeRenderers()
  }

  private setRenderer(filters: RendererFilters | null): void {
    if (filters && this.planned?.setFilters(filters)) return
    const renderer = (this.planned = filters && createRenderer(filters, this.pose, this.blockFrames))
    const preRolls = renderer && this.sounds
    if (renderer) this.renderers.push({ renderer, gain: new Ramp(0, this.fadeFrames) })
    if (preRolls) this.preRollFrames = Math.min(LONGEST_PRE_ROLL_FRAMES, renderer.tailFrames + 1)
    else this.fadeRenderers()
  }

  private fadeRenderers(): void {
    this.preRollFrames = 0
    for (const { renderer, gain } of this.renderers) gain.glideTo(renderer === this.planned ? 1 : 0)
  }
}
