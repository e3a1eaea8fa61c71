import type { Stage, StageType } from '../stages/stack/stage-list'
import type { StartingPoint } from '../stages/stack/starting-points'
import type { IntentInput, IntentName } from './intents'

export const WORKSPACE_TITLES = ['Shape', 'Fit', 'Test', 'Monitor', 'Lab', 'Measure'] as const
export type WorkspaceTitle = (typeof WORKSPACE_TITLES)[number]

/** What a command can open over the workspace. */
export type Overlay = 'guide' | 'keys' | 'terms' | 'headphones'

export type IntentCall = {
  [Name in IntentName]: undefined extends IntentInput<Name>
    ? readonly [Name, IntentInput<Name>?]
    : readonly [Name, IntentInput<Name>]
}[IntentName]

/** What only the window can do: it has the selection and the focus, and shows a switch before main has answered. */
export interface WindowActions {
  open(overlay: Overlay): void
  togglePlay(): void
  toggleLoop(): void
  loopAtPlayhead(end: 'startSeconds' | 'endSeconds'): void
  hearNext(): void
  flipSets(): void
  toggleMonitor(name: 'dim' | 'mono' | 'limiter'): void
  addStage(type: StageType): unknown
  startFrom(point: StartingPoint): unknown
  duplicateStage(): unknown
  showPresets(): void
  /** Sends the intent that `callFor` gives for the selected stage, if there is one. */
  onStage(callFor: (index: number, stage: Stage) => IntentCall): unknown
  moveStage(places: 1 | -1): unknown
  focusPanel(step: 1 | -1): void
  offerWaysOn(): void
}

export interface Command {
  readonly label: string
  /** Needed where the label changes, or is not the only one of its name. */
  readonly id?: string
  /** Such as `D`, `Shift+1`, `]`, `F1` or `Mod+Shift+O`. Mod is Command on macOS, and Control elsewhere. */
  readonly key?: string
  /** Acts again while its key is held. */
  readonly repeats?: true
  readonly checked?: boolean
  readonly enabled?: boolean
  /** Stays available in a blind test or a fit. */
  readonly whileBlind?: true
  /** The workspace to go to first. */
  readonly shows?: WorkspaceTitle
  readonly intent?: IntentCall
  readonly inWindow?: (window: WindowActions) => unknown
}

/** A line, or items that main or the system supplies. */
export type NativeItems = '-' | 'recent' | 'quit' | 'clipboard' | 'zoom' | 'about'

export interface CommandMenu {
  readonly label: string
  readonly items: readonly (Command | CommandMenu | NativeItems)[]
}

export function idOf({ id, label }: Command): string {
  return id ?? label
}

export function commandsIn(items: CommandMenu['items']): Command[] {
  return items.flatMap((item) =>
    typeof item === 'string' ? [] : 'items' in item ? commandsIn(item.items) : item,
  )
}

export function isAvailable({ enabled = true, whileBlind }: Command, blind: boolean): boolean {
  return enabled && (!blind || whileBlind === true)
}

/** Main runs the others itself, so that saving never depends on the page. */
export function needsWindow({ inWindow, shows }: Command): boolean {
  return inWindow !== undefined || shows !== undefined
}

/** Whether the key also types a character. Only the window knows when it is meant to. */
export function isTypingKey(key: string): boolean {
  return !/^Mod\+|F\d+$/.test(key)
}
