import { setImmediate as takeTurns } from 'node:timers/promises'

/** Longer than the gap between two steps of a drag. */
const REST_MS = 150

/** Once the hand rests, replaces draft answers by exact ones, in slices short enough not to hold up the next edit. */
export class Settler {
  private readonly pending = new Map<string, () => Iterable<void>>()
  private timer: NodeJS.Timeout | undefined
  private edits = 0

  constructor(private readonly onSettled: () => void) {}

  /** Only the newest work of each `kind` is done. */
  later(kind: string, work: () => Iterable<void>): void {
    this.pending.set(kind, work)
    const edit = ++this.edits
    clearTimeout(this.timer)
    this.timer = setTimeout(() => void this.run(edit), REST_MS)
  }

  private async run(edit: number): Promise<void> {
    for (const work of this.pending.values()) {
      const slices = work()[Symbol.iterator]()
      while (!slices.next().done) {
        await takeTurns()
        if (edit !== this.edits) return
      }
    }
    this.pending.clear()
    this.onSettled()
  }
}
