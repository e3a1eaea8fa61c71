import { shallowReactive } from '@vue/reactivity'
import type { trackingIntentSchemas, TrackingView } from '../../../shared/ipc/tracking-view'
import { AHEAD, type HeadPose } from '../../../shared/render/tracking/head-pose'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { always, derive } from '../../state/derive'
import { Tracker } from './tracker'

const SHOW_THROTTLE_MS = 50

export interface Tracking extends Pick<Feature<keyof typeof trackingIntentSchemas>, 'intents'> {
  /** Null while tracking is off. */
  readonly head: () => HeadPose | null
  view(): Omit<TrackingView, 'preparing'>
}

/** The tracker's pose and state, made reactive. */
export function trackingFeature({ settings, notices }: Services): Tracking {
  const state = shallowReactive({
    pose: AHEAD,
    listening: false,
    problem: null as string | null,
    posesPerSecond: 0,
    dropped: 0,
  })
  function read(): void {
    const { pose, problem, dropped } = tracker
    Object.assign(state, { pose, problem, dropped, listening: tracker.address !== null })
  }
  const tracker: Tracker = new Tracker({ onPose: read, onStatus: read })
  const shown = derive({
    priority: 'visible',
    throttleMs: SHOW_THROTTLE_MS,
    keep: always,
    inputs: () => state.pose,
    run: (pose) => pose,
  })
  setInterval(() => {
    state.posesPerSecond = tracker.accepted
    tracker.accepted = 0
    read()
  }, 1000).unref()
  tracker.configure(settings.values.tracking)
  notices.follow('warning', () => state.problem)

  return {
    head: () => (settings.values.tracking.source === 'off' ? null : state.pose),
    view: () => ({ ...state, settings: settings.values.tracking, pose: shown.value ?? AHEAD }),
    intents: {
      setTracking(tracking): Promise<void> {
        tracker.configure(tracking)
        read()
        return settings.change({ tracking })
      },
      turnHead(pose): void {
        tracker.setSliders(pose)
        read()
      },
      recentreHead: () => tracker.recentre(),
    },
  }
}
