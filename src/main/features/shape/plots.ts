import { shallowReactive } from '@vue/reactivity'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { SOURCE_FILES } from '../../files/file-kinds'
import type { LoadedSource } from '../../files/sets/source-file'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { always, derive } from '../../state/derive'

/** The first grade goes before whole planes. */
const MAPS_DEBOUNCE_MS = 180

/** The plots of the chosen direction and of whole planes. */
export function plotsFeature(
  services: Services,
): Feature<'setFocus' | 'explainStage' | 'compare' | 'stopComparing', 'focus' | 'maps'> {
  const { activities, document, source, filterWorker, jobWorker, notices, dialogs } = services
  const { comparison } = source
  const state = shallowReactive({ explained: null as number | null })
  const plotted = (): { source: LoadedSource; stack: Stage[]; comparison: number } | null =>
    source.loaded && { source: source.loaded, stack: document.project.stack, comparison: comparison.serial }
  notices.follow('warning', () => {
    const { loaded } = comparison
    return loaded?.assumptions.map(({ text }) => `${loaded.name}: ${text}`).join(' ')
  })

  const focus = derive({
    priority: 'visible',
    throttleMs: 0,
    inputs() {
      const shared = plotted()
      return shared && { ...shared, ...state, direction: activities.state.focus, settled: source.settled }
    },
    keep: always,
    run: ({ stack, direction, explained }) => filterWorker.calls.focus(stack, direction, explained),
  })
  const maps = derive({
    priority: 'background',
    debounceMs: MAPS_DEBOUNCE_MS,
    inputs: () => (services.playback.hasLaunched.value ? plotted() : null),
    keep: (now, before) => now.source === before.source,
    run: async (inputs, ticket) => ({
      comparison: inputs.comparison,
      view: await jobWorker.calls.maps(inputs.stack, ticket),
    }),
  })
  notices.follow('error', () => focus.problem ?? maps.problem)

  return {
    views: {
      focus: () => focus.value,
      maps: () =>
        maps.value &&
        (maps.value.comparison === comparison.serial
          ? maps.value.view
          : { ...maps.value.view, compared: undefined }),
    },
    intents: {
      async compare(): Promise<void> {
        const path = await dialogs.askFileToOpen('Compare with', SOURCE_FILES)
        if (path) await comparison.open(path)
      },
      stopComparing: () => comparison.close(),
      explainStage: ({ index }) => void (state.explained = index),
      setFocus: (direction) => void (activities.state.focus = direction),
    },
  }
}
