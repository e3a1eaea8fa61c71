import { basename } from 'node:path'
import { computed, shallowRef } from '@vue/reactivity'
import type { Direction } from '../../../shared/hrtf/direction'
import type { probeIntentSchemas, ProbeView } from '../../../shared/ipc/probe-view'
import { Refusal } from '../../../shared/refusal'
import { mapSets } from '../../../shared/render/plan'
import { swapsBy } from '../../../shared/render/probe/clip'
import { clipGainOf } from '../../../shared/render/probe/level'
import { directionOnPath, stopsOf } from '../../../shared/render/probe/paths'
import { placedRoomFormat } from '../../../shared/render/room/room-filters'
import { isAhead, seenFrom } from '../../../shared/render/tracking/head-pose'
import { FILE_KINDS } from '../../files/file-kinds'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { activityView } from '../../state/activity'
import { derive } from '../../state/derive'
import { flush, follow, until } from '../../state/follow'
import { ProbeSounds } from './sound'

/** As long as the crossfade between two sets of filters. */
const THROTTLE_MS = 10

/** A sound from the picked direction, in the programme's place. */
export function probeFeature(services: Services): Feature<keyof typeof probeIntentSchemas, 'probe'> {
  const { document, settings, source, activities, playback, filterWorker, notices, dialogs } = services
  const { state } = activities
  const sounds = new ProbeSounds(services)
  const path = computed(() => settings.values.probe.path)
  /** The programme's loudness, when it was last heard. */
  const programmeLufs = shallowRef<number | null>(null)
  let wasPlaying = false

  // A path keeps time with the sound, so it waits through a pause. It starts again at each pick, and with the sound.
  const playedSeconds = computed(() => playback.meters.shown.value.positionSeconds)
  const start = computed((last?: { picked: Direction; path: string; seconds: number }) => {
    const now = { picked: state.focus, path: path.value, seconds: playedSeconds.value }
    return last?.picked === now.picked && last.path === now.path && last.seconds <= now.seconds ? last : now
  })
  const filters = derive({
    priority: 'audible',
    throttleMs: THROTTLE_MS,
    inputs() {
      const [design, sound] = [source.designOf('personal'), sounds.current]
      if (!state.probing || !design || !sound) return null
      const [from, to] =
        playback.activity.value === 'probe' ? [start.value.seconds, playedSeconds.value] : [0, 0]
      const progress = { seconds: to - from, swaps: swapsBy(to, sound.clip) - swapsBy(from, sound.clip) }
      return {
        ...design,
        sound,
        settled: source.settled,
        place: directionOnPath(path.value, state.focus, progress),
        stops: stopsOf(path.value, state.focus),
        head: playback.head.value,
        clipGain: clipGainOf(sound.clip, programmeLufs.value),
        inRoom: document.project.room.enabled,
      }
    },
    keep: (now, before) => now.sound.clip.sampleRateHz === before.sound.clip.sampleRateHz,
    async run({ stack, sound, place, stops, head, clipGain, inRoom }) {
      const { sampleRateHz, powerShares } = sound.clip
      const direction = isAhead(head) ? place : seenFrom(head, place)
      const request = { spectrum: { sampleRateHz, powerShares }, clipGain, direction, stops, inRoom }
      return { sound, place, sets: await filterWorker.calls.probeFilters(stack ?? [], request) }
    },
  })

  // Another set may take a while to load. The sound keeps its place meanwhile.
  const heard = computed(() => filters.value?.sound ?? sounds.current)
  activities.offer(() => {
    if (!state.probing) return null
    const { view, sampleRateHz } = activities.programme
    const [{ sets, place } = {}, sound] = [filters.value ?? undefined, heard.value]
    return {
      kind: 'probe',
      // The programme's channels stay on show, as places to pick.
      view: {
        ...activityView(sound?.name ?? '', 0),
        channels: view?.channels ?? [],
        sourceLayout: view?.sourceLayout,
      },
      sampleRateHz,
      source: sound && { kind: 'probe', samples: sound.clip.samples, sampleRateHz, channels: 1 },
      renderers: mapSets((set) => sets?.[set].renderer ?? null),
      placements: sets && place && [{ ...place, gainDb: sets[state.set].roomSendDb }],
      roomFormat: placedRoomFormat(sampleRateHz),
    }
  })

  function begin(): void {
    if (!source.loaded) throw new Refusal('No HRTF is loaded, so there is nothing to hear the probe through.')
    if (activities.current.kind !== 'programme')
      throw new Refusal('This page has the headphones, so go to Shape to hear the probe.')
    const measuredLufs = playback.meters.shown.value.loudness?.programme?.integratedLufs ?? -Infinity
    if (measuredLufs > -Infinity) programmeLufs.value = measuredLufs
    wasPlaying = playback.status.playing
    sounds.need()
    state.probing = true
    playback.play()
  }

  const end = (): void => void (state.probing = false)

  async function resumeProgramme(): Promise<void> {
    await until(() => true)
    const { kind, source: plan } = activities.current
    if (kind === 'programme' && plan && source.view.status !== 'unavailable') playback.play()
  }

  follow(
    () => state.probing,
    (isOn, wasOn) => void (wasOn && !isOn && wasPlaying && resumeProgramme()),
  )
  follow(
    () =>
      state.probing &&
      (activities.current.kind !== 'probe' ||
        source.view.status === 'unavailable' ||
        sounds.failure !== null ||
        filters.status === 'failed'),
    (mustEnd) => {
      if (!mustEnd) return
      const problem = sounds.failure?.problem ?? filters.problem
      if (problem) notices.post('error', problem)
      end()
    },
    'audible',
  )
  const chosenProgramme = computed(() => document.project.programme)
  follow(
    () => chosenProgramme.value,
    () => {
      programmeLufs.value = null
      end()
    },
    'audible',
  )
  document.onOpen(end)
  notices.follow('warning', () => (state.probing ? sounds.current?.problem : null))

  async function chooseProbeFile(): Promise<void> {
    const file = await dialogs.askFileToOpen('Choose a sound for the probe', FILE_KINDS.programme)
    if (file) await sounds.chooseFile(file)
  }

  return {
    intents: {
      toggleProbe(): void {
        if (state.probing) end()
        else begin()
        flush()
      },
      stopProbe: end,
      chooseProbeFile,
      async setProbe({ sound, path }): Promise<void> {
        if (path) await settings.change({ probe: { ...settings.values.probe, path } })
        if (sound === 'file' && settings.values.probe.file === null) await chooseProbeFile()
        else if (sound) await sounds.chooseSound(sound)
      },
    },
    views: {
      probe(): ProbeView {
        const { sound, file } = settings.values.probe
        return {
          isOn: state.probing,
          sound: sound === 'file' && file === null ? 'noise' : sound,
          path: path.value,
          fileName: file && basename(file),
          movingAt: (path.value !== 'still' && filters.value?.place) || null,
        }
      },
    },
  }
}
