import { isDeepStrictEqual } from 'node:util'
import type { trackingIntentSchemas, TrackingSettings } from '../../../shared/ipc/tracking-view'
import type { TurnedSet } from '../../../shared/render/tracking/head-turner'
import { Tracker } from './tracker'
import type { IntentHandlers } from '../../shell/ipc'
import type { PlaybackFeed } from './controller'
import type { Services } from '../../shell/services'
import { TurningSet } from './turning-set'

const SHOW_MS = 50

/** Makes both sets follow the head, and shows the tracker's state. */
export function feedTracking(
  { board, settings, notices, jobWorker, filterWorker }: Services,
  playback: PlaybackFeed,
): Pick<IntentHandlers, keyof typeof trackingIntentSchemas> {
  const { player } = playback
  const turning = (set: TurnedSet): TurningSet =>
    new TurningSet(set, player, {
      grid: ({ stack, sampleRateHz }, ticket) => jobWorker.calls.turnGrid(stack, sampleRateHz, ticket),
      turn: (pose) => filterWorker.calls.turnedFilters(set, pose),
      onPreparing: show,
      report: notices.report,
    })
  const sets = { personal: turning('personal'), original: turning('original') }
  const both = Object.values(sets)
  let posesPerSecond = 0
  let showing = false

  const tracker: Tracker = new Tracker({
    onPose(pose): void {
      player.keep('pose', { type: 'pose', pose })
      for (const set of both) set.setPose(pose)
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
    const preparing = both.some((set) => set.preparing)
    const status = { listening: tracker.address !== null, preparing, posesPerSecond }
    const view = { settings: tracker.settings, pose, dropped, problem, ...status }
    if (!isDeepStrictEqual(view, board.all.tracking)) board.show('tracking', view)
  }

  function configure(tracking: TrackingSettings): void {
    tracker.configure(tracking)
    for (const set of both) set.setTracking(tracking.source !== 'off')
    show()
  }

  playback.deliver = (set, filters, design): void => sets[set].setFilters(filters, design)
  board.subscribe(({ name }) => {
    if (name === 'source' && board.all.source.status === 'unavailable') for (const set of both) set.clear()
  })
  setInterval(() => {
    posesPerSecond = tracker.accepted
    tracker.accepted = 0
    show()
  }, 1000).unref()
  configure(settings.values.tracking)

  return {
    setTracking(tracking): Promise<void> {
      configure(tracking)
      return settings.change({ tracking })
    },
    turnHead(pose): void {
      tracker.setSliders(pose)
      show()
    },
    recentreHead: (): void => tracker.recentre(),
  }
}
