import { isDeepStrictEqual } from 'node:util'
import { shallowReactive, shallowRef } from '@vue/reactivity'
import type {
  SenderView,
  TrackerCheckView,
  trackingIntentSchemas,
  TrackingSettings,
  TrackingView,
} from '../../../shared/ipc/tracking-view'
import { Refusal } from '../../../shared/refusal'
import { AHEAD, type HeadPose } from '../../../shared/render/tracking/head-pose'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { always, derive } from '../../state/derive'
import { OPENTRACK_STREAM, type Stream } from './packets'
import { senderOf, settingsFor, withPresetStated } from './sender'
import { Tracker } from './tracker'
import { TrackerCheck } from './tracker-check'

const SHOW_THROTTLE_MS = 50
const CHECK_EVERY_MS = 20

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
    check: null as TrackerCheckView | null,
  })
  const stream = shallowRef<Stream | null>(null)
  let checking: NodeJS.Timeout | undefined

  function read(): void {
    const { pose, problem, dropped, sent } = tracker
    if (sent?.address !== stream.value?.address) stream.value = sent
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

  function sender(): SenderView | null {
    const { tracking } = settings.values
    const heard = tracking.source === 'opentrack' ? OPENTRACK_STREAM : stream.value
    return heard && senderOf(heard, tracking)
  }

  function closeCheck(): void {
    clearInterval(checking)
    state.check = null
  }

  function setTracking(tracking: TrackingSettings): Promise<void> {
    closeCheck()
    tracker.configure(tracking)
    read()
    return settings.change({ tracking })
  }

  function continueCheck(check: TrackerCheck): void {
    const { view, found } = check.advance(tracker.sent, performance.now())
    if (view.status !== 'running') clearInterval(checking)
    if (found) {
      tracker.recentre(found.centre)
      setTracking(settingsFor(found.centre, found.reading, tracker.settings)).catch(notices.report)
    }
    if (!isDeepStrictEqual(view, state.check)) state.check = view
  }

  return {
    head: () => (settings.values.tracking.source === 'off' ? null : state.pose),
    view: () => ({
      ...state,
      settings: settings.values.tracking,
      sender: sender(),
      pose: shown.value ?? AHEAD,
    }),
    intents: {
      setTracking,
      invertHeadAxis: ({ axis, inverted }) =>
        setTracking({ ...withPresetStated(tracker.settings, sender()), [axis]: inverted }),
      startTrackerCheck(): void {
        if (!state.listening)
          throw new Refusal(state.problem ?? 'The check needs a tracker, so choose OSC or opentrack first.')
        closeCheck()
        const check = new TrackerCheck(performance.now(), tracker.sent)
        checking = setInterval(() => continueCheck(check), CHECK_EVERY_MS).unref()
        continueCheck(check)
      },
      closeTrackerCheck: closeCheck,
      turnHead(pose): void {
        tracker.setSliders(pose)
        read()
      },
      recentreHead: () => tracker.recentre(),
    },
  }
}
