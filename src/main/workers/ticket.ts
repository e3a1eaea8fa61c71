import { setImmediate as takeTurns } from 'node:timers/promises'
import type { ReportProgress } from '../../shared/progress'

export class Cancelled extends Error {
  override name = 'Cancelled'
}

/**
 * Shared memory between main and one piece of work: `[cancelled, fraction done]`. A worker that is deep in a
 * loop reads no messages, but it can read this.
 */
export type Ticket = Float64Array

export function newTicket(): Ticket {
  return new Float64Array(new SharedArrayBuffer(2 * Float64Array.BYTES_PER_ELEMENT))
}

export function cancel(ticket: Ticket): void {
  ticket[0] = 1
}

export function isCancelled(ticket: Ticket): boolean {
  return ticket[0] === 1
}

export function throwIfCancelled(ticket: Ticket): void {
  if (isCancelled(ticket)) throw new Cancelled()
}

export function fractionDone(ticket: Ticket): number {
  return ticket[1] ?? 0
}

export function reporterFor(ticket: Ticket): ReportProgress {
  return (fraction) => {
    throwIfCancelled(ticket)
    ticket[1] = fraction
  }
}

/** Runs a generator to its end. Other calls get a turn every `stretchMs`, and a turn can last as long as a quality cell. */
export async function runInTurns<Result>(
  steps: Iterator<unknown, Result>,
  ticket: Ticket,
  stretchMs = 0,
): Promise<Result> {
  for (let sinceMs = performance.now(); ;) {
    throwIfCancelled(ticket)
    const step = steps.next()
    if (step.done) return step.value
    if (performance.now() - sinceMs < stretchMs) continue
    await takeTurns()
    sinceMs = performance.now()
  }
}
