import { basename } from 'node:path'
import { shallowReactive } from '@vue/reactivity'
import { SOURCE_FILES } from '../../files/file-kinds'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { Choice } from '../../state/choice'
import { derive } from '../../state/derive'
import type { OwnEars } from './listener-calls'

/** A prediction reads the whole set, so after an edit the plots and the first grades go first. */
const DEBOUNCE_MS = 350

/** Predicts the chosen listener's errors with the stack, and again after every edit. */
export function predictionFeature(
  services: Services,
): Feature<'chooseListener' | 'dropListener' | 'predictAsPlayed', 'prediction'> {
  const { document, source, jobs, jobWorker, notices, dialogs } = services
  const state = shallowReactive({
    listener: null as { name: string; ears: OwnEars } | null,
    asPlayed: false,
  })
  const choice = new Choice(jobs)
  const figures = derive({
    priority: 'background',
    inputs() {
      const { listener, asPlayed } = state
      return (
        listener &&
        source.loaded && { listener, asPlayed, source: source.loaded, stack: document.project.stack }
      )
    },
    debounceMs: ({ now, before }) =>
      now.listener === before?.listener && now.asPlayed === before.asPlayed ? DEBOUNCE_MS : 0,
    keep: (now, before) => now.source === before.source && now.listener === before.listener,
    run: ({ listener, stack, asPlayed }, ticket) =>
      jobWorker.calls.predictStack(listener.ears, stack, asPlayed, ticket),
  })

  return {
    views: {
      prediction() {
        const { listener, asPlayed } = state
        const busy = figures.status === 'working'
        const reason = source.loaded ? figures.problem : 'There is no prediction until the source is loaded.'
        return (
          listener && {
            listener: listener.name,
            asPlayed,
            busy,
            figures: figures.value,
            reason: busy ? null : reason,
          }
        )
      },
    },
    intents: {
      async chooseListener(): Promise<void> {
        const path = await dialogs.askFileToOpen("Choose the listener's own set", SOURCE_FILES)
        if (!path) return
        const read = await choice.make(`Reading ${basename(path)}`, (ticket) =>
          jobWorker.calls.readListener(path, ticket),
        )
        state.listener = read
        for (const warning of read.warnings)
          notices.post('warning', `${basename(path)}: ${warning}`, () => state.listener === read)
      },
      dropListener(): void {
        choice.overtake()
        state.listener = null
      },
      predictAsPlayed: ({ asPlayed }) => void (state.asPlayed = asPlayed),
    },
  }
}
