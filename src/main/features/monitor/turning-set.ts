import { setTimeout as sleep } from 'node:timers/promises'
import { isDeepStrictEqual } from 'node:util'
import type { MonitorFilters } from '../../../shared/render/renderers/loudspeakers/filters'
import { AHEAD, type HeadPose, isAhead } from '../../../shared/render/tracking/head-pose'
import type { TurnedSet } from '../../../shared/render/tracking/head-turner'
import type { TurnGrid } from '../../../shared/render/tracking/turn-grid'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import type { Playback } from '../../audio/client/playback'
import { cancel, Cancelled, newTicket, type Ticket } from '../../workers/ticket'
import { newestOnly } from '../../state/newest-only'

/** What a set's grid depends on. The original has no stack. */
export interface Design {
  readonly source: object
  readonly stack: Stage[] | null
  readonly sampleRateHz: number
}

export interface TurningWork {
  grid(design: Design, ticket: Ticket): Promise<TurnGrid>
  /** The newest filters for this pose, if there are any. */
  turn(pose: HeadPose): Promise<MonitorFilters | null>
  onPreparing(): void
  report: (error: unknown) => void
}

/** Both snapshots and a few edits. */
const KEPT_GRIDS = 5
/** A grid waits for the hand to rest. */
const HAND_REST_MS = 150
/** Between two poses without a grid: the length of the fade between their filters. */
const POSE_REST_MS = 20

function isSameDesign(one: Design | null, other: Design): boolean {
  return (
    one?.source === other.source &&
    one.sampleRateHz === other.sampleRateHz &&
    isDeepStrictEqual(one.stack, other.stack)
  )
}

/**
 * Gives the player one set's filters. The audio host turns them with a grid, which takes seconds to make. Until the
 * grid of the newest design is there, they are turned here, so an edit is heard at once and the head is still followed.
 */
export class TurningSet {
  private design: Design | null = null
  private atRest: MonitorFilters | null = null
  private tracking = false
  private pose = AHEAD
  /** Of the grid that is being made. */
  private ticket: Ticket | null = null
  private kept: { design: Design; grid: TurnGrid }[] = []
  private readonly requestTurn: () => void

  constructor(
    private readonly set: TurnedSet,
    private readonly player: Pick<Playback, 'keep' | 'setFilters'>,
    private readonly work: TurningWork,
  ) {
    this.requestTurn = newestOnly(() => this.turn(), work.report)
  }

  get preparing(): boolean {
    return this.ticket !== null
  }

  setFilters(atRest: MonitorFilters, design: Design): void {
    const isNew = !isSameDesign(this.design, design)
    this.atRest = atRest
    this.design = design
    if (isNew && this.tracking) this.renewGrid()
    this.play()
  }

  setTracking(tracking: boolean): void {
    if (tracking === this.tracking) return
    this.tracking = tracking
    this.renewGrid()
    this.play()
  }

  setPose(pose: HeadPose): void {
    this.pose = pose
    if (this.preparing) this.requestTurn()
  }

  /** For when there is no set: a pose must not bring the old filters back. */
  clear(): void {
    this.atRest = this.design = null
    this.renewGrid()
  }

  private play(): void {
    const { atRest, set, player } = this
    if (!atRest) return
    if (!this.preparing) player.setFilters(set, { ...atRest, turnsWith: set })
    else if (isAhead(this.pose)) player.setFilters(set, atRest)
    else this.requestTurn()
  }

  private async turn(): Promise<void> {
    if (!this.preparing) return
    const filters = await this.work.turn(this.pose)
    if (filters && this.preparing) this.player.setFilters(this.set, filters)
    await sleep(POSE_REST_MS)
  }

  private renewGrid(): void {
    if (this.ticket) cancel(this.ticket)
    const design = this.tracking ? this.design : null
    const known = design && this.kept.find((each) => isSameDesign(each.design, design))
    this.ticket = design && !known ? newTicket() : null
    if (design && this.ticket) void this.makeGrid(design, this.ticket)
    else this.useGrid(known ?? null)
    this.work.onPreparing()
  }

  private async makeGrid(design: Design, ticket: Ticket): Promise<void> {
    await sleep(HAND_REST_MS)
    if (ticket !== this.ticket) return
    try {
      const grid = await this.work.grid(design, ticket)
      if (ticket !== this.ticket) return
      this.ticket = null
      this.useGrid({ design, grid })
      this.play()
      this.work.onPreparing()
    } catch (error) {
      // The filters go on being turned here.
      if (!(error instanceof Cancelled)) this.work.report(error)
    }
  }

  private useGrid(made: { design: Design; grid: TurnGrid } | null): void {
    const { set } = this
    this.player.keep(set, { type: 'grid', set, grid: made?.grid ?? null })
    if (!made) return
    const others = this.kept.filter((each) => each !== made && each.design.source === made.design.source)
    this.kept = [made, ...others].slice(0, KEPT_GRIDS)
  }
}
