import { basename } from 'node:path'
import { shallowReactive } from '@vue/reactivity'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { SOURCE_FILES } from '../../files/file-kinds'
import type { LoadedSource } from '../../files/source-file'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { Choice } from '../../state/choice'
import { always, derive } from '../../state/derive'
import type { NamedSet } from './compared-set'

/** The first grade goes before whole planes. */
const MAPS_DEBOUNCE_MS = 180

/** The plots of the chosen direction and of whole planes. */
export function plotsFeature(
  services: Services,
): Feature<'setFocus' | 'explainStage' | 'compare' | 'stopComparing', 'focus' | 'maps'> {
  const { activities, document, source, filterWorker, jobWorker, jobs, notices, dialogs } = services
  const state = shallowReactive({
    explained: null as number | null,
    /** Counts the changes of the second set. */
    comparison: 0,
  })
  const choice = new Choice(jobs)
  const plotted = (): { source: LoadedSource; stack: Stage[]; comparison: number } | null =>
    source.loaded && { source: source.loaded, stack: document.project.stack, comparison: state.comparison }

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
    run: async ({ stack, comparison }, ticket) => ({
      comparison,
      view: await jobWorker.calls.maps(stack, ticket),
    }),
  })
  notices.follow('error', () => focus.problem ?? maps.problem)

  function compareWith(other: NamedSet | null): void {
    filterWorker.useCompared(other)
    jobWorker.useCompared(other)
    state.comparison++
  }

  return {
    views: {
      focus: () => focus.value,
      maps: () =>
        maps.value &&
        (maps.value.comparison === state.comparison
          ? maps.value.view
          : { ...maps.value.view, compared: undefined }),
    },
    intents: {
      async compare(): Promise<void> {
        const path = await dialogs.askFileToOpen('Compare with', SOURCE_FILES)
        if (!path) return
        const { name, set } = await choice.make(`Reading ${basename(path)}`, () =>
          jobWorker.calls.openSource(path),
        )
        compareWith({ name, set })
      },
      stopComparing(): void {
        choice.overtake()
        compareWith(null)
      },
      explainStage: ({ index }) => void (state.explained = index),
      setFocus: (direction) => void (activities.state.focus = direction),
    },
  }
}
