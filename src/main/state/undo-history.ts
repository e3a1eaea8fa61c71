import { shallowReactive } from '@vue/reactivity'

export type Way = 'undo' | 'redo'

type Steps<State> = readonly { state: State; order: number }[]

/** Counts the steps of every history, so that those of two histories can be put in order. */
let stepCount = 0

/** The states that undo and redo lead to. It is reactive. */
export class UndoHistory<State> {
  private readonly steps = shallowReactive<Record<Way, Steps<State>>>({ undo: [], redo: [] })

  constructor(
    private readonly depth: number,
    private readonly nameEdit: (before: State, after: State) => string,
  ) {}

  get view(): { canUndo: boolean; canRedo: boolean } {
    return { canUndo: this.steps.undo.length > 0, canRedo: this.steps.redo.length > 0 }
  }

  /** Of several histories, the one with the highest order has the step to take next. 0 if there is none. */
  orderOfNext(way: Way): number {
    return this.steps[way].at(-1)?.order ?? 0
  }

  /** The edit that would be undone or redone, or null if there is none. */
  nameOfNext(way: Way, present: State): string | null {
    const step = this.steps[way].at(-1)
    if (!step) return null
    return way === 'undo' ? this.nameEdit(step.state, present) : this.nameEdit(present, step.state)
  }

  /** Keeps the state that an edit is about to replace. */
  record(state: State): void {
    this.steps.undo = [...this.steps.undo.slice(1 - this.depth), { state, order: ++stepCount }]
    this.steps.redo = []
  }

  /** Trades the present state for the next one that way, if there is one. */
  travel(way: Way, present: State): State | undefined {
    const step = this.steps[way].at(-1)
    if (!step) return undefined
    const back = way === 'undo' ? 'redo' : 'undo'
    this.steps[way] = this.steps[way].slice(0, -1)
    this.steps[back] = [...this.steps[back], { state: present, order: ++stepCount }]
    return step.state
  }

  clear(): void {
    Object.assign(this.steps, { undo: [], redo: [] })
  }
}
