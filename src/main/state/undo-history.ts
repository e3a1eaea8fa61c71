export type Way = 'undo' | 'redo'

/** Counts the steps of every history, so that those of two histories can be put in order. */
let stepCount = 0

/** The states that undo and redo lead to. */
export class UndoHistory<State> {
  private steps: Record<Way, { state: State; order: number }[]> = { undo: [], redo: [] }

  constructor(private readonly depth: number) {}

  get view(): { canUndo: boolean; canRedo: boolean } {
    return { canUndo: this.steps.undo.length > 0, canRedo: this.steps.redo.length > 0 }
  }

  /** Of several histories, the one with the highest order has the step to take next. 0 if there is none. */
  orderOfNext(way: Way): number {
    return this.steps[way].at(-1)?.order ?? 0
  }

  /** Keeps the state that an edit is about to replace. */
  record(state: State): void {
    this.steps = { undo: [...this.steps.undo.slice(1 - this.depth), { state, order: ++stepCount }], redo: [] }
  }

  /** Trades the present state for the next one that way, if there is one. */
  travel(way: Way, present: State): State | undefined {
    const step = this.steps[way].pop()
    if (step) this.steps[way === 'undo' ? 'redo' : 'undo'].push({ state: present, order: ++stepCount })
    return step?.state
  }

  clear(): void {
    this.steps = { undo: [], redo: [] }
  }
}
