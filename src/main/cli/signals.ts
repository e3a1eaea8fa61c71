import { setImmediate as nextTurn } from 'node:timers/promises'

export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

/** Once `work` calls `hold`, a signal ends the process only after `work` is over, so no file is left half written. */
export async function withHeldSignals<T>(work: (hold: () => void) => Promise<T>): Promise<T> {
  const received: NodeJS.Signals[] = []
  const note = (signal: NodeJS.Signals): void => void received.push(signal)
  try {
    return await work(() => SIGNALS.forEach((signal) => process.on(signal, note)))
  } finally {
    // Signals arrive when the event loop polls, which it is sure to do between two turns.
    await nextTurn()
    await nextTurn()
    for (const signal of SIGNALS) process.off(signal, note)
    if (received.length > 0) process.kill(process.pid, received[0])
  }
}
