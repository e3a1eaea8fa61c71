import type { IntentInput, IntentName } from './intents'
import type { ViewName, Views } from './views'

export const CHANNELS = {
  intent: 'auricle:intent',
  drop: 'auricle:drop',
  snapshot: 'auricle:snapshot',
  view: 'auricle:view',
  done: 'auricle:done',
  command: 'auricle:command',
} as const

export type ViewUpdate = { [Name in ViewName]: { name: Name; value: Views[Name] } }[ViewName]

/** What the preload exposes as `window.auricle`. `DroppedFile` is the DOM's `File`. */
export interface Bridge<DroppedFile> {
  /** Resolves when main has acted and its views have come. A refusal is a notice, not a rejection. Send plain data. */
  send<Name extends IntentName>(name: Name, payload: IntentInput<Name>): Promise<void>
  /** Opens the files that the user dropped together. The page never learns a path, and cannot name one. */
  openDropped(...files: DroppedFile[]): Promise<void>
  snapshot(): Promise<Views>
  /** Returns the way to unsubscribe. */
  onView(listener: (update: ViewUpdate) => void): () => void
  /** The same for the commands, chosen in the menu, that need the window. */
  onCommand(listener: (id: string) => void): () => void
}
