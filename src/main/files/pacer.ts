import { setImmediate as nextTurn } from 'node:timers/promises'
import type { ReportProgress } from '../../shared/progress'

const TURN_MS = 50

/** Lets long work report its progress and be interrupted, often enough and no more. */
export class Pacer {
  private lastMs = performance.now()

  constructor(private readonly report: ReportProgress = (): void => undefined) {}

  get isDue(): boolean {
    return performance.now() - this.lastMs >= TURN_MS
  }

  /** Throws whatever `report` throws. */
  async takeTurn(fraction: number): Promise<void> {
    // Signals arrive when the event loop polls, which it is sure to do between two turns.
    await nextTurn()
    await nextTurn()
    this.report(Math.min(1, fraction))
    this.lastMs = performance.now()
  }
}
