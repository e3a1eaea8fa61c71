import { dbToGain } from '../../dsp/decibels'
import { EARS, type HrirPair, type HrtfView, viewOf } from '../../hrtf/hrtf-set'
import { pairAt } from '../../hrtf/interpolation'
import type { Feed } from '../layouts'
import type { RendererFilters, RenderPlan } from '../plan'
import { longestOf, type LoudspeakerFilters, responseAt, scalePair } from '../renderers/loudspeakers/filters'
import { GROUP_CHANNELS } from '../renderers/loudspeakers/loudspeaker-renderer'
import { controlFramesAt, type MovedResponses, type Pose } from '../renderers/renderer'
import { type Placement, placesAt } from '../renderers/scene/placement'
import { GridBlender } from './grid-blender'
import { AHEAD, type HeadPose, isAhead, seenFrom } from './head-pose'
import type { TurnGrid } from './turn-grid'

/** Long enough that even a reversal of polarity makes no click. */
const TURN_FADE_SECONDS = 0.005
/** A DSP thread that is this many turns behind has dropped out already. */
const TURN_BUFFERS = 16

export type SteeredPlan = Pick<RenderPlan, 'renderer' | 'placements'> & {
  /** Turns the loudspeakers with the head. Without one they stay as they were designed. */
  readonly grid?: TurnGrid | null
}

/**
 * Interpolates the responses that a turned head or a moving sound needs. That is too slow for the DSP thread, so
 * live it runs beside it, and for a file it runs between blocks.
 */
export class Steering {
  private plan: SteeredPlan = { renderer: null }
  private blender: GridBlender | null = null
  private view: HrtfView | null = null
  /** What the renderer was last given responses for. */
  private pose: Pose = { head: AHEAD, places: [] }
  /** Shared and used in rotation, so that a turn leaves the DSP thread nothing to copy or to collect. */
  private buffers: Float32Array[] = []
  private turns = 0
  /** One loudspeaker's share of a folded channel. */
  private part = new Float32Array(0)
  private pairs: (HrirPair | null)[] = []

  constructor(private readonly sampleRateHz: number) {}

  /** Returns the filters that the renderer is to start from. */
  start(plan: SteeredPlan, head: HeadPose, seconds: number): RendererFilters | null {
    const { renderer, grid } = (this.plan = plan)
    if (grid !== this.blender?.grid) this.blender = grid ? new GridBlender(grid) : null
    this.pose = { head, places: placesAt(plan.placements ?? [], seconds) }
    if (renderer?.kind === 'loudspeakers')
      return { ...renderer, pairs: this.turned(renderer, head, (size) => new Float32Array(size)) }
    if (renderer?.kind !== 'direct') return renderer
    this.view = 'pair' in renderer.set ? renderer.set : viewOf(renderer.set)
    this.pairs = this.pose.places.map((place) => this.directPair(place, head))
    return { kind: 'loudspeakers', sampleRateHz: this.sampleRateHz, pairs: [...this.pairs], lfeGain: 0 }
  }

  /** Moves the placed sounds. The channels that are heard must stay the same. */
  place(placements: SteeredPlan['placements']): void {
    this.plan = { ...this.plan, placements }
  }

  /** Undefined if no response has changed since the last call. Turned responses last for only a few more calls. */
  steer(head: HeadPose, seconds: number): MovedResponses | undefined {
    const { renderer, placements } = this.plan
    const before = this.pose
    if (renderer?.kind === 'loudspeakers') {
      if (!this.blender || head === before.head) return undefined
      this.pose = { ...before, head }
      return {
        pairs: this.turned(renderer, head, (size) => this.nextBuffer(size)),
        fadeFrames: Math.round(TURN_FADE_SECONDS * this.sampleRateHz),
      }
    }
    if (renderer?.kind !== 'direct') return undefined
    const places = placesAt(placements ?? [], seconds, before.places)
    if (places === before.places && head === before.head) return undefined
    this.pose = { head, places }
    const groups = new Set<number>()
    const groupOf = (channel: number): number => Math.floor(channel / GROUP_CHANNELS)
    places.forEach((place, channel) => {
      if (place === before.places[channel] && head === before.head) return
      this.pairs[channel] = this.directPair(place, head)
      groups.add(groupOf(channel))
    })
    const pairs = this.pairs.map((pair, channel) => (groups.has(groupOf(channel)) ? pair : null))
    return { pairs, fadeFrames: controlFramesAt(this.sampleRateHz) }
  }

  private directPair(place: Placement | null, head: HeadPose): HrirPair | null {
    const { view, sampleRateHz } = this
    if (!place || !view) return null
    const direction = isAhead(head) ? place : seenFrom(head, place)
    const pair =
      view.sampleRateHz === sampleRateHz ? pairAt(view, direction) : responseAt(view, direction, sampleRateHz)
    // Always a copy, since a view of the set would take the whole set along to another thread.
    return scalePair(pair, dbToGain(place.gainDb ?? 0))
  }

  private blendFolded(
    blender: GridBlender,
    fold: readonly Feed[],
    head: HeadPose,
    side: number,
    gain: number,
    into: Float32Array,
  ): void {
    const { taps } = blender.grid
    if (this.part.length < taps) this.part = new Float32Array(taps)
    into.fill(0, 0, taps)
    for (const feed of fold) {
      blender.aim(seenFrom(head, feed.direction))
      blender.blend(side, gain * feed.gain, this.part)
      for (let tap = 0; tap < taps; tap++) into[tap] += this.part[tap]
    }
  }

  private nextBuffer(size: number): Float32Array {
    if (size > (this.buffers[0]?.length ?? 0))
      this.buffers = Array.from(
        { length: TURN_BUFFERS },
        () => new Float32Array(new SharedArrayBuffer(4 * 2 ** Math.ceil(Math.log2(size)))),
      )
    return this.buffers[this.turns++ % TURN_BUFFERS]
  }

  /** The filters' own responses while the head faces ahead. Any others lie in one buffer. */
  private turned(
    { pairs, design }: LoudspeakerFilters,
    head: HeadPose,
    bufferOf: (size: number) => Float32Array,
  ): LoudspeakerFilters['pairs'] {
    const { blender } = this
    if (!blender || !design || isAhead(head)) return pairs
    const { taps } = blender.grid
    const length = Math.max(taps, longestOf(pairs))
    const samples = bufferOf(2 * length * pairs.length)
    return pairs.map((atRest, channel) => {
      const direction = design.directions[channel]
      if (!atRest || !direction) return null
      if (!direction.fold) blender.aim(seenFrom(head, direction))
      const [left, right] = EARS.map((ear, side) => {
        const start = (2 * channel + side) * length
        const response = samples.subarray(start, start + length)
        if (direction.fold)
          this.blendFolded(blender, direction.fold, head, side, design.gains[channel], response)
        else blender.blend(side, design.gains[channel], response)
        response.fill(0, taps).set(atRest[ear].subarray(taps), taps)
        return response
      })
      return { left, right }
    })
  }
}
