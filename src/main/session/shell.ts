import { shallowReactive, shallowRef } from '@vue/reactivity'
import type { IntentName } from '../../shared/ipc/intents'
import { TEST_RATE_HZ } from '../../shared/listening/stimuli/signals'
import { Refusal } from '../../shared/refusal'
import { mapSets } from '../../shared/render/plan'
import type { Services } from '../shell/services'
import { type Activity, activityView } from '../state/activity'
import { follow } from '../state/follow'
import type { Session } from './session'
import type { TrialPlayer } from './trial-player'

/** What any blind session lets through: the level, the device, and what cannot reach the sound or the project's design. */
const HARMLESS: readonly IntentName[] = [
  'setMonitor',
  'reconnectDevice',
  'shortenBuffer',
  'clearClip',
  'clearDropouts',
  'cancelJob',
  'dismissNotice',
  'setTheme',
  'save',
  'saveAs',
  'setFocus',
  'explainStage',
  'showDetails',
]

const NAMES = { test: 'listening test', fit: 'fit', measure: 'measurement' }

/** Gives one kind of session the headphones for as long as it lasts. */
export class SessionShell<
  Held extends Pick<Session, 'pause' | 'close'> & {
    player: Pick<TrialPlayer<never>, 'source' | 'versions' | 'sounding'> & Pick<Activity, 'stream'>
  },
> {
  /** For any other activity that plays within the session. */
  readonly blind: Activity['blind']
  private readonly held = shallowRef<Held | null>(null)
  private switching = false

  constructor(
    private readonly services: Pick<Services, 'activities' | 'playback'>,
    kind: keyof typeof NAMES,
    allows: readonly IntentName[],
  ) {
    const { activities, playback } = services
    const blind = {
      allows: [...HARMLESS, ...allows],
      refusal: `A ${NAMES[kind]} is under way, so finish or end it first.`,
    }
    this.blind = blind
    const view = activityView('Listening test', 0)
    const renderers = mapSets(() => ({ kind: 'binaural' }) as const)
    activities.offer(
      () =>
        this.session && {
          kind,
          blind,
          view,
          renderers,
          sampleRateHz: TEST_RATE_HZ,
          source: this.session.player.source,
          versions: this.session.player.versions,
          stream: this.session.player.stream,
        },
    )
    follow(
      () => this.session?.player.sounding,
      (now, before) => {
        const { device } = playback.status
        if (before && !now && device.status === 'unavailable') this.session?.pause(device.reason)
      },
      'visible',
    )
  }

  get session(): Held | null {
    return this.held.value
  }

  /** Returns the session, now reactive. */
  open(session: Held): Held {
    const { activities } = this.services
    const { blind } = activities.current
    if (blind) throw new Refusal(blind.refusal)
    activities.state.page = null
    return (this.held.value = shallowReactive(session))
  }

  /** The headphones are free once the session's last answer is stored and `finish` is over. */
  async close(finish?: () => Promise<void>): Promise<void> {
    try {
      await this.session?.close()
      await finish?.()
    } finally {
      this.held.value = null
    }
  }

  /** A double click starts or ends once. */
  async once(change: () => Promise<void>): Promise<void> {
    if (this.switching) return
    this.switching = true
    try {
      await change()
    } finally {
      this.switching = false
    }
  }
}
