import { EARS, type HrirPair, mapEars } from '../../hrtf/hrtf-set'
import type { MonitorFilters } from '../renderers/loudspeakers/filters'
import { GridBlender } from './grid-blender'
import { AHEAD, type HeadPose, isAhead, seenFrom } from './head-pose'
import type { TurnGrid } from './turn-grid'

export type TurnedSet = NonNullable<MonitorFilters['turnsWith']>

/** Long enough that even a reversal of polarity makes no click. */
const FADE_SECONDS = 0.005
/** The least time between two turns. It bounds the work, however many poses come. */
const REST_SECONDS = 0.01

/** Keeps the loudspeakers still while the head turns. It outlives the programmes that it turns. */
export class HeadTurner {
  readonly fadeFrames: number
  private readonly blenders: Partial<Record<TurnedSet, GridBlender>> = {}
  private readonly pairs: HrirPair[] = []
  private pose = AHEAD
  private changed = false
  private restFrames = 0

  constructor(private readonly sampleRateHz: number) {
    this.fadeFrames = Math.round(FADE_SECONDS * sampleRateHz)
  }

  setPose(pose: HeadPose): void {
    this.pose = pose
    this.changed = true
  }

  /** A grid for another rate is never played. */
  setGrid(set: TurnedSet, grid: TurnGrid | null): void {
    this.blenders[set] = grid?.sampleRateHz === this.sampleRateHz ? new GridBlender(grid) : undefined
    this.changed ||= !isAhead(this.pose)
  }

  /** Call before each block. True if the filters should be turned anew. */
  due(frames: number): boolean {
    const due = this.changed && this.restFrames <= 0
    if (due) {
      this.changed = false
      this.restFrames = REST_SECONDS * this.sampleRateHz
    }
    if (this.restFrames > 0) this.restFrames -= frames
    return due
  }

  /** The filters themselves while the head faces ahead or there is no grid. Otherwise the pairs last until the next call. */
  turn(filters: MonitorFilters): MonitorFilters {
    const blender = filters.turnsWith && this.blenders[filters.turnsWith]
    if (!blender || isAhead(this.pose)) return filters
    const { taps } = blender.grid
    const pairs = filters.pairs.map((atRest, channel) => {
      const direction = filters.directions[channel]
      if (!atRest || !direction) return atRest
      const length = Math.max(taps, atRest.left.length)
      if (this.pairs[channel]?.left.length !== length)
        this.pairs[channel] = mapEars(() => new Float64Array(length))
      const pair = this.pairs[channel]
      blender.aim(seenFrom(this.pose, direction))
      EARS.forEach((ear, index) => {
        blender.blend(index, filters.loudnessGain * (filters.gains?.[channel] ?? 1), pair[ear])
        if (length > taps) pair[ear].set(atRest[ear].subarray(taps), taps)
      })
      return pair
    })
    return { ...filters, pairs }
  }
}
