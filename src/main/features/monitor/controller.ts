import { computed } from '@vue/reactivity'
import type { TransportView } from '../../../shared/ipc/transport-views'
import { heardVolumeDb, VOLUME_RANGE_DB } from '../../../shared/project/monitor'
import { Refusal } from '../../../shared/refusal'
import { loudnessWeightsOf } from '../../../shared/render/mix/channel-roles'
import { mapSets } from '../../../shared/render/plan'
import { PIECE_SAMPLE_RATE_HZ, PIECES } from '../../../shared/render/sources/pieces'
import { AHEAD, type HeadPose } from '../../../shared/render/tracking/head-pose'
import type { TurnGrid } from '../../../shared/render/tracking/turn-grid'
import { SILENT_METERS } from '../../audio/client/meters'
import type { Wanted } from '../../audio/client/playback'
import { streamSettingsOf } from '../../audio/stream-settings'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { mixOf } from '../../state/activity'
import { follow, react } from '../../state/follow'
import { deviceFeature } from './device'
import { deriveFilters } from './filters'
import { headphoneEqFeature } from './headphone-eq'
import { hear, type HeardSet, heardSetIn, mapHeardSets } from './heard-set'
import { objectsFeature } from './objects'
import type { ProgrammeLoader } from './programme'
import { roomFeature } from './room'
import { type Tracking, trackingFeature } from './tracking'

type MonitorIntent =
  | 'play'
  | 'pause'
  | 'stop'
  | 'seek'
  | 'hear'
  | 'setMonitor'
  | 'clearClip'
  | 'clearDropouts'
  | 'resetLoudness'
  | 'showObjects'
  | keyof (ReturnType<typeof roomFeature> &
      ReturnType<typeof headphoneEqFeature> &
      ReturnType<typeof deviceFeature> &
      Tracking)['intents']

/** Makes the audio host follow the activity that has the headphones, and the machine's settings. */
export function monitorFeature(
  services: Services,
  programme: ProgrammeLoader,
): Feature<MonitorIntent, 'transport' | 'meters' | 'monitor' | 'headphones' | 'tracking' | 'objects'> & {
  readonly start: () => void
} {
  const { document, settings, source, activities, playback } = services
  const tracking = trackingFeature(services)
  const filters = mapHeardSets((set) =>
    deriveFilters(services, set, () => programme.current?.format, tracking.head),
  )
  activities.offer(() => {
    const { view = null, source: plan = null, loudspeakers, field, format } = programme.current ?? {}
    const renderers = mapSets((set) => filters[set].heard?.renderer ?? null)
    const sampleRateHz = format?.sampleRateHz ?? PIECE_SAMPLE_RATE_HZ
    return {
      kind: 'programme',
      view,
      source: plan,
      loudspeakers,
      field,
      roomFormat: format,
      sampleRateHz,
      renderers,
    }
  })
  const yawDeg = computed(() => activities.current.yawDeg ?? 0)
  function head(): HeadPose {
    const tracked = tracking.head() ?? AHEAD
    return { ...tracked, yawDeg: tracked.yawDeg + yawDeg.value }
  }
  const room = roomFeature(services, head)
  const eq = headphoneEqFeature(services)
  const device = deviceFeature(services)
  const objects = objectsFeature(services)

  /** The last set plays on until the compared one has its filters. */
  const heardSet = (): HeardSet => (filters.other.heard ? heardSetIn(services) : activities.state.set)

  /** A blind trial is heard with neither mono nor the limiter, and only once. */
  function wanted(): Wanted {
    const activity = activities.current
    const { kind, source: plan, renderers, loudspeakers, field, blind, audition } = activity
    const { monitor, automaticBuffers } = settings.values
    const { downmix } = activities.state
    const set = audition?.heard ?? heardSet()
    // The host holds two sets. While the compared one is heard, it has the original's place.
    const second = set === 'other' ? set : 'original'
    const { enabled, region } = document.project.loop
    const gridOf = (name: HeardSet): TurnGrid | null =>
      (kind === 'programme' && filters[name].heard?.grid) || null
    return {
      activity: kind,
      durationSeconds: activity.view?.durationSeconds ?? 0,
      stream:
        activity.stream ??
        streamSettingsOf(
          monitor,
          activity.sampleRateHz,
          plan?.kind === 'live' ? plan.channels : null,
          automaticBuffers,
        ),
      state: {
        source: plan,
        placements: activity.placements ?? null,
        mix: mixOf(activity, { mono: monitor.mono && !blind, downmix: downmix && !audition, solo: true }),
        loop: (audition ?? activity.versions)?.loop ?? {
          enabled: enabled && !blind,
          region: kind === 'programme' ? region : null,
        },
        // BS.1770 has no weights for Ambisonics, so W alone is measured.
        loudnessWeights: loudspeakers
          ? loudnessWeightsOf(loudspeakers.layout.channels)
          : (field?.silenced.map((_, channel) => Number(channel === 0)) ?? null),
        headphoneEq: eq.kernels(),
        output: {
          volumeDb: heardVolumeDb(monitor),
          limiter: monitor.limiter && (!blind || audition !== undefined),
        },
        routes: monitor.input.routes,
        heard: set === 'personal' ? set : 'original',
        personalRenderer: renderers.personal ?? null,
        originalRenderer: (set === 'other' ? filters.other.heard?.renderer : renderers.original) ?? null,
        personalRoom: room.filtersOf('personal'),
        originalRoom: room.filtersOf(second),
        personalGrid: gridOf('personal'),
        originalGrid: gridOf(second),
      },
    }
  }

  function transport(): TransportView {
    const { kind, view, renderers } = activities.current
    const { set, downmix } = activities.state
    return {
      ...playback.status,
      builtInProgrammes: PIECES.map(({ id, name }) => ({ id, name })),
      programme: view,
      missing: kind === 'programme' ? programme.missing : undefined,
      canPlay: playback.status.device.status === 'ready' && Boolean(renderers[set]),
      heard: downmix && kind === 'programme' ? 'downmix' : heardSet(),
      other: (kind === 'programme' && filters.other.heard && source.comparison.loaded?.name) || null,
    }
  }

  const hasNothingToPlay = (): boolean =>
    !activities.current.blind &&
    (source.view.status === 'unavailable' ||
      (activities.current.kind === 'programme' &&
        (programme.missing !== undefined || programme.current?.source === null)))
  follow(hasNothingToPlay, (nothing) => nothing && playback.pause())
  follow(
    () => activities.current.blind !== undefined && activities.current.kind !== 'measure',
    (blind) => blind && beginBlindRun(services),
    'audible',
  )
  follow(head, (pose) => playback.setPose(pose))

  return {
    start: () => void react(wanted, (now) => playback.update(now), 'output'),
    views: {
      ...eq.views,
      ...objects.views,
      transport,
      monitor: () => settings.values.monitor,
      // The two ears' levels would give a blind trial away.
      meters: () => (activities.current.blind ? SILENT_METERS : playback.meters.shown.value),
      tracking: () => ({
        ...tracking.view(),
        preparing: Object.values(filters).some(({ isPreparingGrid }) => isPreparingGrid),
      }),
    },
    intents: {
      ...room.intents,
      ...eq.intents,
      ...objects.intents,
      ...device.intents,
      ...tracking.intents,
      play(): void {
        if (!source.loaded) throw new Refusal('No HRTF is loaded, so there is nothing to listen through.')
        const { missing } = transport()
        if (missing)
          throw new Refusal(`${missing.name} cannot be played: locate it, or choose another programme.`)
        if (activities.current.kind === 'programme') programme.allowCapture()
        playback.play()
      },
      pause: () => playback.pause(),
      stop: () => playback.pause(0),
      seek: ({ seconds }) => playback.seek(seconds),
      hear: ({ set }) => hear(services, set),
      setMonitor: (change) => void settings.changeMonitor(change).catch(services.notices.report),
      clearClip: () => playback.meters.show({ clipped: false, mostLimiterDb: 0 }),
      clearDropouts: () => playback.meters.show({ lateBlocks: 0 }),
      resetLoudness: () => playback.resetLoudness(),
    },
  }
}

/** Simply lifting the dim would make the first trial far louder than what was last heard. */
function beginBlindRun({ settings, activities, notices }: Services): void {
  const { monitor } = settings.values
  const sentences = [
    monitor.dim && 'Dim is now off, and the volume is lower by as much.',
    monitor.mono && 'Mono is bypassed until the trials end.',
    monitor.limiter && 'The limiter is bypassed until the trials end.',
  ].filter(Boolean)
  const volumeDb = Math.max(VOLUME_RANGE_DB.min, heardVolumeDb(monitor))
  if (monitor.dim) settings.changeMonitor({ dim: false, volumeDb }).catch(notices.report)
  if (sentences.length > 0)
    notices.post('warning', sentences.join(' '), () => activities.current.blind !== undefined)
}
