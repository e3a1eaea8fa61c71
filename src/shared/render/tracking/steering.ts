import { dbToGain } from '../../dsp/decibels'
import { EARS, type HrirPair, type HrtfView, viewOf } from '../../hrtf/hrtf-set'
import { pairAt } from '../../hrtf/interpolation'
import type { RendererFilters, RenderPlan } from '../plan'
import { longestOf, type LoudspeakerFilters, responseAt, scalePair } from '../renderers/loudspeakers/filters'
import { GROUP_CHANNELS } from '../renderers/loudspeakers/loudspeaker-renderer'
import { controlFramesAt, type MovedResponses, type Pose } from '../renderers/renderer'
import { type Placement, placesAt } from '../renderers/scene/scene'
import { GridBlender } from './grid-blender'
import { AHEAD, type HeadPose, isAhead, seenFrom } from './head-pose'
import type { TurnGrid } from './turn-grid'

/** Long enough that even a reversal of polarity makes no click. */
const TURN_FADE_SECONDS = 0.005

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
  private pairs: (HrirPair | null)[] = []

  constructor(private readonly sampleRateHz: number) {}

  /** Returns the filters that the renderer is to start from. */
  start(plan: SteeredPlan, head: HeadPose, seconds: number): RendererFilters | null {
    const { renderer, grid } = (this.plan = plan)
    if (grid !== this.blender?.grid) this.blender = grid ? new GridBlender(grid) : null
    this.pose = { head, places: placesAt(plan.placements ?? [], seconds) }
    if (renderer?.kind === 'loudspeakers') return { ...renderer, pairs: this.turned(renderer, head) }
    if (renderer?.kind !== 'direct') return renderer
    this.view = 'pair' in renderer.set ? renderer.set : viewOf(renderer.set)
    this.pairs = this.pose.places.map((place) => this.directPair(place, head))
    return { kind: 'loudspeakers', sampleRateHz: this.sampleRateHz, pairs: [...this.pairs], lfeGain: 0 }
  }

  /** Moves the placed sounds. The channels that are heard must stay the same. */
  place(placements: SteeredPlan['placements']): void {
    this.plan = { ...this.plan, placements }
  }

  /** Undefined if no response has changed since the last call. */
  steer(head: HeadPose, seconds: number): MovedResponses | undefined {
    const { renderer, placements } = this.plan
    const before = this.pose
    if (renderer?.kind === 'loudspeakers') {
      if (!this.blender || head === before.head) return undefined
      this.pose = { ...before, head }
      return {
        pairs: this.turned(renderer, head),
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

  /** The filters' own responses while the head faces ahead. Any others lie in one new buffer. */
  private turned({ pairs, design }: LoudspeakerFilters, head: HeadPose): LoudspeakerFilters['pairs'] {
    const { blender } = this
    if (!blender || !design || isAhead(head)) return pairs
    const { taps } = blender.grid
    const length = Math.max(taps, longestOf(pairs))
    const samples = new Float32Array(2 * length * pairs.length)
    return pairs.map((atRest, channel) => {
      const direction = design.directions[channel]
      if (!atRest || !direction) return null
      blender.aim(seenFrom(head, direction))
      const [left, right] = EARS.map((ear, side) => {
        const start = (2 * channel + side) * length
        const response = samples.subarray(start, start + length)
        blender.blend(side, design.gains[channel], response)
        response.set(atRest[ear].subarray(taps), taps)
        return response
      })
      return { left, right }
    })
  }
}
