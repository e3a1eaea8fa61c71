import type { setIntentSchemas } from '../../../shared/ipc/sets-view'
import { Refusal } from '../../../shared/refusal'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { rankingFeature } from '../fit/ranking'
import type { predictIntentSchemas } from '../../../shared/ipc/predict-page'

type SetIntent =
  | Exclude<keyof typeof setIntentSchemas, 'hear'>
  | Extract<keyof typeof predictIntentSchemas, 'rankFolder' | 'tryRankedSet'>

export function setsFeature(services: Services): Feature<SetIntent, 'sets' | 'ranking'> {
  const { document, activities } = services
  const ranking = rankingFeature(services)
  return {
    views: { ...ranking.views, sets: () => ({ isOpen: false }) },
    intents: {
      ...ranking.intents,
      storeSnapshot({ slot }): void {
        const { snapshots, stack } = document.project
        document.edit({ snapshots: { ...snapshots, [slot]: stack } })
      },
      recallSnapshot({ slot }): void {
        const stack = document.project.snapshots[slot]
        if (!stack)
          throw new Refusal(`Snapshot ${slot.toUpperCase()} is empty, so store a stack in it first.`)
        // One undo goes back past any number of switches, to the stack that was being edited.
        document.edit({ stack }, 'snapshot')
        Object.assign(activities.state, { set: 'personal', downmix: false })
      },
    },
  }
}
