import { setImmediate as takeTurns } from 'node:timers/promises'
import { designTurnGrid, type TurnGrid } from '../../../shared/render/tracking/turn-grid'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { throwIfCancelled, type Ticket } from '../../workers/ticket'
import { sourceSet } from '../../workers/source-set'

/** Other work gets a turn this often. A turn can last as long as a quality cell. */
const STRETCH_MS = 100

export const turnCalls = {
  /** With no stack, the grid of the source itself. */
  async turnGrid(stack: Stage[] | null, sampleRateHz: number, ticket: Ticket): Promise<TurnGrid> {
    throwIfCancelled(ticket)
    const steps = designTurnGrid(
      stack ? sourceSet().personal(stack).view : sourceSet().original,
      sampleRateHz,
    )
    for (let sinceMs = performance.now(); ;) {
      const step = steps.next()
      if (step.done) return step.value
      throwIfCancelled(ticket)
      if (performance.now() - sinceMs < STRETCH_MS) continue
      await takeTurns()
      sinceMs = performance.now()
    }
  },
}
