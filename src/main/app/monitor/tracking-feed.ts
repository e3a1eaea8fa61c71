import { isDeepStrictEqual } from 'node:util'
import type { trackingIntentSchemas } from '../../../shared/ipc/tracking-view'
import type { TurnedSet } from '../../../shared/rendering/tracking/head-turner'
import type { TurnGrid } from '../../../shared/rendering/tracking/turn-grid'
import { cancel, Cancelled, newTicket, type Ticket } from '../../jobs/ticket'
import { Tracker } from '../../tracking/tracker'
import type { IntentHandlers } from '../ipc'
import type { Design, PlaybackFeed } from '../playback-feed'
import type { Services } from '../services'

const SHOW_MS = 50
/** Enough for the original, both snapshots and a few edits, so that going back to one is heard at once. */
const KEPT_GRIDS = 6

function isSameDesign(one: Design | undefined, other: Design): boolean {
  return (
    one?.source === other.source && isDeepStrictEqual([one.stack, one.format], [other.stack, other.format])
  )
}

/** Hands the audio host the head's pose, and a grid of each set while tracking is on. */
export function feedTracking(
  { board, settings, notices, jobWorker }: Services,
  playback: PlaybackFeed,
): Pick<IntentHandlers, keyof typeof trackingIntentSchemas> {
  const { player } = playback
  const designs = new Map<TurnedSet, Design>()
  const tickets = new Map<TurnedSet, Ticket>()
  let kept: { design: Design; grid: TurnGrid }[] = []
  let posesPerSecond = 0
  let showing = false

  const tracker: Tracker = new Tracker({
    onPose(pose): void {
      player.keep('pose', { type: 'pose', pose })
      if (showing) return
      showing = true
      setTimeout(() => {
        showing = false
        show()
      }, SHOW_MS)
    },
    onStatus(): void {
      if (tracker.problem) notices.post('warning', tracker.problem)
      show()
    },
  })

  function show(): void {
    const { pose, dropped, problem } = tracker
    const status = { listening: tracker.address !== null, preparing: tickets.size > 0, posesPerSecond }
    const view = { settings: tracker.settings, pose, dropped, problem, ...status }
    if (!isDeepStrictEqual(view, board.all.tracking)) board.show('tracking', view)
  }

  async function gridOf(design: Design, ticket: Ticket): Promise<TurnGrid> {
    const known = kept.find((each) => isSameDesign(each.design, design))
    const grid = known?.grid ?? (await jobWorker.calls.turnGrid(design.stack, design.format, ticket))
    const others = kept.filter((each) => each !== known && each.design.source === design.source)
    kept = [{ design, grid }, ...others].slice(0, KEPT_GRIDS)
    return grid
  }

  async function prepare(set: TurnedSet): Promise<void> {
    const [design, running] = [designs.get(set), tickets.get(set)]
    if (running) cancel(running)
    const ticket = newTicket()
    tickets.set(set, ticket)
    try {
      const wanted = design && tracker.settings.source !== 'off'
      if (wanted) show()
      const grid = wanted ? await gridOf(design, ticket) : null
      if (tickets.get(set) === ticket) player.keep(set, { type: 'grid', set, grid })
    } catch (error) {
      if (!(error instanceof Cancelled)) notices.report(error)
    }
    if (tickets.get(set) === ticket) tickets.delete(set)
    show()
  }

  playback.onDesign = (set, design): void => {
    if (isSameDesign(designs.get(set), design)) return
    designs.set(set, design)
    if (tracker.settings.source !== 'off') void prepare(set)
  }

  setInterval(() => {
    posesPerSecond = tracker.accepted
    tracker.accepted = 0
    show()
  }, 1000).unref()
  tracker.configure(settings.values.tracking)

  return {
    setTracking(tracking): Promise<void> {
      const switched = (tracking.source === 'off') !== (tracker.settings.source === 'off')
      tracker.configure(tracking)
      if (switched) for (const set of ['personal', 'original'] as const) void prepare(set)
      show()
      return settings.change({ tracking })
    },
    turnHead(pose): void {
      tracker.setSliders(pose)
      show()
    },
    recentreHead: (): void => tracker.recentre(),
  }
}
