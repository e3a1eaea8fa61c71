import { shallowRef } from '@vue/reactivity'
import type { Direction } from '../../../shared/hrtf/direction'
import type { HrtfSet } from '../../../shared/hrtf/hrtf-set'
import type { ScenePlotsView, SceneView } from '../../../shared/ipc/scene-page'
import { mapSets, type RendererPlan, type SetName } from '../../../shared/render/plan'
import { latencyOf } from '../../../shared/render/renderers/scene/encoder'
import type { SceneFormat } from '../../../shared/render/renderers/scene/format'
import type { FormatSettings } from '../../../shared/render/renderers/scene/settings'
import { placedRoomFormat } from '../../../shared/render/room/room-filters'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import type { LoadedSource } from '../../files/sets/source-file'
import type { Services } from '../../shell/services'
import type { Activity } from '../../state/activity'
import { always, derive, type RunContext } from '../../state/derive'
import { fractionDone } from '../../workers/ticket'

const PROGRESS_MS = 150
const PLOT_THROTTLE_MS = 100

type BySet<Value> = Partial<Record<SetName, Value>>

export interface SceneRenderers {
  of(method: SceneView['method']): Pick<Activity, 'renderers' | 'preparing' | 'roomFormat'>
  plots(): ScenePlotsView
}

/** Both sets as a multi-channel format and for direct convolution, and the format's plots. Nothing while `rateHz` is null. */
export function deriveSceneRenderers(
  { document, source, activities, jobWorker }: Services,
  rateHz: () => number | null,
  /** Of the sources whose filters are plotted. Null unless direct convolution is chosen. */
  directDirections: () => readonly Direction[] | null,
): SceneRenderers {
  const preparedFraction = shallowRef<number>()
  function sets(): {
    source: LoadedSource
    stacks: Record<SetName, Stage[] | null>
    sampleRateHz: number
  } | null {
    const sampleRateHz = rateHz()
    const stacks = mapSets((set) => source.designOf(set)?.stack ?? null)
    return sampleRateHz && source.loaded ? { source: source.loaded, stacks, sampleRateHz } : null
  }
  function formatted(): (NonNullable<ReturnType<typeof sets>> & { settings: FormatSettings }) | null {
    const inputs = sets()
    return inputs && { ...inputs, settings: document.project.sceneFormat }
  }

  const formats = derive({
    priority: 'audible',
    throttleMs: 0,
    inputs: formatted,
    keep: (now, before) => now.sampleRateHz === before.sampleRateHz,
    async run(
      { stacks, settings, sampleRateHz },
      ticket,
      { previous, offer }: RunContext<BySet<SceneFormat>>,
    ) {
      const made = { ...previous }
      for (const set of activities.heardFirst) {
        const request = [stacks[set], settings, sampleRateHz, ticket] as const
        const isFirst = !made.personal && !made.original
        const timer = isFirst
          ? setInterval(() => (preparedFraction.value = fractionDone(ticket)), PROGRESS_MS)
          : undefined
        try {
          if (isFirst) preparedFraction.value = 0
          const preview = isFirst && (await jobWorker.calls.scenePreview(...request))
          if (preview) offer({ [set]: preview })
          made[set] = await jobWorker.calls.sceneFormat(...request)
        } finally {
          clearInterval(timer)
          if (isFirst) preparedFraction.value = undefined
        }
        offer({ ...made })
      }
      return made
    },
  })
  const direct = derive({
    priority: 'background',
    inputs: sets,
    keep: (now, before) => now.sampleRateHz === before.sampleRateHz,
    async run({ stacks, sampleRateHz }, ticket, { previous, offer }: RunContext<BySet<HrtfSet>>) {
      const made = { ...previous }
      for (const set of activities.heardFirst) {
        made[set] = await jobWorker.calls.sceneSet(stacks[set], sampleRateHz, ticket)
        offer({ ...made })
      }
      return made
    },
  })
  const plots = derive({
    priority: 'background',
    throttleMs: 0,
    inputs: formatted,
    keep: always,
    run: ({ stacks, settings, sampleRateHz }, ticket) =>
      jobWorker.calls.scenePlots(stacks.personal ?? [], settings, sampleRateHz, ticket),
  })
  const directPlots = derive({
    priority: 'visible',
    throttleMs: PLOT_THROTTLE_MS,
    inputs() {
      const [inputs, directions] = [sets(), directDirections()]
      return inputs && directions && { ...inputs, directions }
    },
    keep: always,
    run: ({ stacks, directions }, ticket) =>
      jobWorker.calls.sceneDirectPlots(stacks.personal ?? [], directions, ticket),
  })

  return {
    of(method) {
      const renderers = mapSets((name): RendererPlan | null => {
        const [format, set] = [formats.value?.[name], direct.value?.[name]]
        return (
          (method === 'format' ? format && { kind: 'format', format } : set && { kind: 'direct', set }) ??
          null
        )
      })
      const heard = renderers[activities.state.set]
      const roomFormat = placedRoomFormat(
        rateHz() ?? 0,
        heard?.kind === 'format' ? latencyOf(heard.format) : 0,
      )
      return {
        renderers,
        roomFormat,
        preparing: (method === 'format' ? formats : direct).status === 'working',
      }
    },
    plots() {
      const isDirect = directDirections() !== null
      const reason = source.loaded
        ? isDirect
          ? (direct.problem ?? directPlots.problem)
          : (formats.problem ?? plots.problem)
        : 'No HRTF is loaded. Open one in Shape.'
      return {
        busy:
          !reason &&
          (isDirect
            ? [plots, directPlots].some(({ status }) => status === 'working')
            : plots.status !== 'done'),
        data: isDirect ? null : plots.value,
        direct: directPlots.value && { ...directPlots.value, costs: plots.value?.costs ?? null },
        reason,
        preparedFraction: preparedFraction.value,
      }
    },
  }
}
