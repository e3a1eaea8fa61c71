import type { IntentName, IntentPayload } from '../../shared/ipc/intents'
import type { ViewName, Views } from '../../shared/ipc/views'

export type IntentHandlers = { [Name in IntentName]: (payload: IntentPayload<Name>) => void | Promise<void> }

/** Each reads reactive state. Views are output only: nothing in main reads one. */
export type ViewGetters = { [Name in ViewName]: () => Views[Name] }

/** What a part of main gives the window. */
export interface Feature<Intent extends IntentName, View extends ViewName = never> {
  readonly intents: Pick<IntentHandlers, Intent>
  readonly views: Pick<ViewGetters, View>
}
