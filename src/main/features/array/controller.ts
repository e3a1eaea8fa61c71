import { parse } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { shallowReactive, shallowRef } from '@vue/reactivity'
import { gainToDb } from '../../../shared/dsp/decibels'
import {
  type arrayIntentSchemas,
  type ArraySettings,
  type ArrayView,
  FIRST_ARRAY_PAGE,
} from '../../../shared/ipc/array-view'
import { Refusal } from '../../../shared/refusal'
import { mapSets, type RendererPlan, type SetName } from '../../../shared/render/plan'
import type { HeardArrayFilters } from '../../../shared/render/renderers/array/heard-filters'
import { checkRing, type Ring } from '../../../shared/render/renderers/array/ring'
import { placedRoomFormat } from '../../../shared/render/room/room-filters'
import { countOf } from '../../../shared/words'
import { WAV_FILES } from '../../files/file-kinds'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { type Activity, activityView } from '../../state/activity'
import { Choice } from '../../state/choice'
import { always, derive, type RunContext } from '../../state/derive'
import type { Ticket } from '../../workers/ticket'
import { SCENE_FILES } from '../scene/scene-document'
import { openRecording, type Recording, type Rig, rigOf, Simulator } from './array-recordings'

const SIMULATION_DEBOUNCE_MS = 250

function checkChannels({ view: { name, channels } }: Recording, ring: Ring): void {
  if (channels === ring.microphones) return
  const remedy = channels > 1 ? `set the ring to ${channels} microphones, or open` : 'open'
  throw new Refusal(
    `${name} has ${countOf(channels, 'channel')} and the ring has ${ring.microphones} microphones: ${remedy} another recording.`,
  )
}

function isStale({ simulated }: Recording, rig: Rig): boolean {
  return simulated !== null && !isDeepStrictEqual(simulated.rig, rig)
}

type Heard = { recording: Recording } & Partial<Record<SetName, HeardArrayFilters>>

/** The ring hears its microphones, and direct convolution the sources that a simulation was made from. */
function activityOf(
  { recording, ...sets }: Heard,
  { heard, yawDeg }: Pick<ArraySettings, 'heard' | 'yawDeg'>,
  geometry: Ring,
): Activity {
  const { name, channels: microphones, sampleRateHz, durationSeconds } = recording.view
  const sounds = recording.simulated?.sources ?? []
  const isDirect = heard === 'direct' && sounds.length > 0
  // A microphone excites the room from where it stands, and all of them together as much as one sound.
  const places = Array.from({ length: microphones }, (_, at) => ({
    azimuthDeg: (360 * at) / microphones,
    elevationDeg: 0,
    gainDb: -gainToDb(microphones),
  }))
  return {
    kind: 'array',
    sampleRateHz,
    yawDeg,
    view: activityView(name, durationSeconds),
    source: {
      kind: 'scene',
      recording: recording.path,
      sounds,
      sampleRateHz,
      channels: microphones + sounds.length,
    },
    placements: isDirect ? [...places.map(() => null), ...sounds] : [...places, ...sounds.map(() => null)],
    lab: { sources: sounds, design: isDirect ? { kind: 'direct' } : { kind: 'array', ring: geometry } },
    roomFormat: placedRoomFormat(sampleRateHz, (sets.personal ?? sets.original)?.ring.latencyFrames),
    renderers: mapSets((set): RendererPlan | null => {
      const { ring, direct } = sets[set] ?? {}
      return isDirect && direct
        ? { kind: 'direct', set: direct }
        : ring
          ? { kind: 'array', filters: ring }
          : null
    }),
  }
}

/** The Lab's microphone array. While its page is on show, its plots and its sound follow the ring and the personal set. */
export function arrayFeature(services: Services): Feature<keyof typeof arrayIntentSchemas, 'array'> {
  const { document, source, activities, jobs, jobWorker, dialogs } = services
  const simulator = new Simulator(services)
  const choice = new Choice(jobs)
  const page = shallowReactive({ ...FIRST_ARRAY_PAGE })
  const chosen = shallowRef<Recording | null>(null)
  const isShown = (): boolean => activities.state.page === 'array'
  const rig = (): Rig => rigOf(document.project.array)
  const titleOf = (scenePath: string): string => `Simulating ${parse(scenePath).name}`

  const recording = derive({
    priority: 'audible',
    inputs: () => chosen.value && { chosen: chosen.value, rig: rig(), shown: isShown() },
    debounceMs: ({ now, before }) => (isDeepStrictEqual(now.rig, before?.rig) ? 0 : SIMULATION_DEBOUNCE_MS),
    keep: always,
    run(inputs, ticket, { previous }: RunContext<Recording>) {
      const { scenePath } = inputs.chosen.simulated ?? {}
      if (scenePath === undefined) return inputs.chosen
      if (!inputs.shown || (previous && !isStale(previous, inputs.rig))) return previous
      return jobs.run(titleOf(scenePath), () => simulator.simulate(scenePath, inputs.rig, ticket), ticket)
    },
    dispose: (old) => simulator.discard(old),
  })

  const filters = derive({
    priority: 'audible',
    throttleMs: 0,
    inputs() {
      const stacks = mapSets((set) => source.designOf(set)?.stack ?? null)
      const playing = recording.value
      return isShown() && playing && source.loaded
        ? { source: source.loaded, stacks, playing, setup: document.project.array }
        : null
    },
    keep: always,
    async run({ stacks, playing, setup }, _ticket, { previous, offer }: RunContext<Heard>) {
      // The old recording plays on while the new ring is simulated.
      if (isStale(playing, rigOf(setup))) return previous
      checkChannels(playing, setup.ring)
      const made: Heard = previous?.recording === playing ? { ...previous } : { recording: playing }
      for (const set of activities.heardFirst) {
        made[set] = await jobWorker.calls.arrayFilters(
          stacks[set],
          setup.ring,
          playing.simulated?.sources ?? null,
          playing.view.sampleRateHz,
        )
        offer({ ...made })
      }
      return made
    },
  })
  activities.offer(() =>
    isShown() && filters.value
      ? {
          ...activityOf(filters.value, page, document.project.array.ring),
          preparing: filters.status === 'working' || recording.status === 'working',
        }
      : null,
  )

  const plots = derive({
    priority: 'visible',
    throttleMs: 0,
    inputs() {
      const design = isShown() ? source.designOf('personal') : null
      return (
        design && {
          ...design,
          of: { ring: document.project.array.ring, plotAzimuthDeg: page.plotAzimuthDeg, beamHz: page.beamHz },
        }
      )
    },
    keep: always,
    run: ({ stack, of }) => jobWorker.calls.arrayPlots(stack ?? [], of),
  })

  function adopt(next: Recording): void {
    chosen.value = next
    recording.adopt(next)
    if (!next.simulated) page.heard = 'array'
  }

  function array(): ArrayView {
    const cancelled =
      recording.status === 'failed'
        ? 'The simulation for this ring was cancelled, so simulate the scene again.'
        : null
    return {
      settings: { ...document.project.array, ...page },
      recording: (recording.value ?? chosen.value)?.view ?? null,
      problem: recording.problem ?? cancelled ?? filters.problem,
      plots: plots.value,
      plotProblem: source.loaded ? plots.problem : 'No HRTF is loaded. Open one in Shape.',
    }
  }

  return {
    views: { array },
    intents: {
      setArray({
        ring = document.project.array.ring,
        noiseDbfs = document.project.array.noiseDbfs,
        gesture,
        ...listening
      }): void {
        checkRing(ring)
        Object.assign(page, listening)
        document.edit({ array: { ring, noiseDbfs } }, gesture)
      },
      async openArrayRecording(): Promise<void> {
        const path = await dialogs.askFileToOpen('Open a recording from the ring', WAV_FILES)
        if (!path) return
        const next = openRecording(path)
        checkChannels(next, document.project.array.ring)
        choice.overtake()
        adopt(next)
      },
      async simulateArray({ scene }): Promise<void> {
        const path = await (scene === 'demo'
          ? simulator.demoScenePath()
          : dialogs.askFileToOpen('Simulate a scene', SCENE_FILES))
        if (!path) return
        const simulate = (ticket: Ticket): Promise<Recording> => simulator.simulate(path, rig(), ticket)
        let next = await choice.make(titleOf(path), simulate, (late) => simulator.discard(late))
        // The ring may have been changed meanwhile.
        while (isStale(next, rig())) {
          simulator.discard(next)
          next = await choice.make(titleOf(path), simulate, (late) => simulator.discard(late))
        }
        adopt(next)
      },
    },
  }
}
