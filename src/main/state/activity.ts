import { computed, type ComputedRef, shallowReactive, shallowRef } from '@vue/reactivity'
import type { Direction } from '../../shared/hrtf/direction'
import type { IntentName } from '../../shared/ipc/intents'
import type { ProgrammeView } from '../../shared/ipc/transport-views'
import type { Layout } from '../../shared/render/layouts'
import { downmixOf, fieldDownmixOf, monoGainsOf } from '../../shared/render/mix/channel-roles'
import type {
  ActivityKind,
  Mix,
  RendererPlan,
  RenderPlan,
  SetName,
  SourcePlan,
} from '../../shared/render/plan'
import type { RendererDesign } from '../../shared/render/renderers/design'
import type { LoudspeakerFormat } from '../../shared/render/renderers/loudspeakers/filters'
import type { SceneSource } from '../../shared/render/renderers/scene/scene'
import type { RoomFormat } from '../../shared/render/room/room-filters'
import type { Loop } from '../../shared/render/transport'
import type { Stage } from '../../shared/stages/stack/stage-list'
import type { StreamSettings } from '../audio/protocol'
import type { Notices } from './notices'

/** What has the headphones, as it stands now. */
export interface Activity {
  readonly kind: ActivityKind
  readonly view: ProgrammeView | null
  readonly sampleRateHz: number
  /** Null while there is nothing to play. */
  readonly source: SourcePlan | null
  readonly renderers: Partial<Record<SetName, RendererPlan | null>>
  /** The renderers are stand-ins, or stale. */
  readonly preparing?: boolean
  /** Where the channels are loudspeakers. */
  readonly loudspeakers?: {
    readonly layout: Layout
    readonly format: LoudspeakerFormat
    readonly silenced: readonly boolean[]
  }
  /** Where they are AmbiX. */
  readonly field?: { readonly order: number; readonly silenced: readonly boolean[] }
  /** Where they are neither. */
  readonly placements?: RenderPlan['placements']
  /** What a bounce of the Lab needs to write its command's files. A ring's sources are known only if it is simulated. */
  readonly lab?: { readonly design: RendererDesign; readonly sources: readonly SceneSource[] }
  /** Without one it is heard in no room. */
  readonly roomFormat?: RoomFormat
  /** Added to the tracked head's. */
  readonly yawDeg?: number
  /**
   * Compares two stacks in the sets' places, whatever the monitor's switch says. It is heard with the head at rest, and
   * through the limiter even while the intents are those of a blind activity.
   */
  readonly audition?: {
    readonly stacks: Record<SetName, Stage[]>
    readonly heard: SetName
    readonly loop: Loop
  }
  /** For a trial whose versions run side by side: the channels that are not heard, and how they repeat. */
  readonly versions?: { readonly silenced: readonly boolean[]; readonly loop: Loop }
  /** Its own devices, in place of the monitor's. */
  readonly stream?: StreamSettings
  /** A blind activity takes these intents and no others, and shows no levels. */
  readonly blind?: { readonly allows: readonly IntentName[]; readonly refusal: string }
}

/** What the transport shows for anything but the programme. */
export function activityView(name: string, durationSeconds: number): ProgrammeView {
  return { id: 'activity', name, layout: '', durationSeconds, channels: [] }
}

/** These would play a trial uncounted. Keys send them, so they are dropped without a word. */
const DROPPED: readonly IntentName[] = [
  'play',
  'pause',
  'stop',
  'seek',
  'hear',
  'setChannel',
  'showPage',
  'showObjects',
  'toggleProbe',
  'stopProbe',
]

/** Decides which one activity has the headphones. */
export class Activities {
  /** `page` is the one on show, if main works for it only while it is seen. */
  readonly state = shallowReactive({
    page: null as string | null,
    set: 'personal' as SetName,
    downmix: false,
    /** The direction that is picked in Shape. */
    focus: { azimuthDeg: 30, elevationDeg: 0 } as Direction,
    /** The probe plays from that direction, in the programme's place. */
    probing: false,
  })
  private readonly offers = shallowRef<readonly ComputedRef<Activity | null>[]>([])

  constructor(private readonly notices: Notices) {}

  /** The programme is offered first, and is always there. A later offer takes its place while it gives an activity. */
  offer(read: () => Activity | null): void {
    this.offers.value = [computed(read), ...this.offers.value]
  }

  get current(): Activity {
    const found = this.offers.value.find(({ value }) => value !== null)?.value
    if (!found) throw new Error('No activity was offered')
    return found
  }

  /** Whether or not it has the headphones. */
  get programme(): Activity {
    const found = this.offers.value.at(-1)?.value
    if (!found) throw new Error('No programme was offered')
    return found
  }

  /** The order in which to prepare the sets. */
  get heardFirst(): SetName[] {
    return this.state.set === 'personal' ? ['personal', 'original'] : ['original', 'personal']
  }

  /** Whether an intent may go ahead. Null stands for a file to open. */
  admits(name: IntentName | null): boolean {
    const { blind } = this.current
    if (!blind || (name && blind.allows.includes(name))) return true
    if (!name || !DROPPED.includes(name))
      this.notices.post('error', blind.refusal, () => this.current.blind !== undefined)
    return false
  }
}

/** The monitor's switches as they act on an activity, for the device and for a bounce alike. */
export function mixOf(
  { loudspeakers, field, versions }: Activity,
  on: { mono: boolean; downmix: boolean; solo: boolean },
): Mix {
  if (field)
    return {
      silenced: on.solo ? field.silenced : undefined,
      sumEars: on.mono,
      downmix: on.downmix ? fieldDownmixOf(field.order) : undefined,
    }
  if (!loudspeakers) return { sumEars: on.mono, ...(versions && { silenced: versions.silenced }) }
  const { layout, format, silenced } = loudspeakers
  return {
    silenced: on.solo ? silenced : undefined,
    mono: on.mono ? monoGainsOf(layout.channels) : undefined,
    downmix: on.downmix ? downmixOf(layout.channels, format.gains) : undefined,
  }
}
