import { constants, getPriority, setPriority } from 'node:os'
import { parentPort } from 'node:worker_threads'

/** Leaves the processor to the window and the sound. Only Linux has a priority for each thread that Node can set. */
export function giveWay(): void {
  if (process.platform !== 'linux' || !parentPort) return
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL))
  } catch {
    // A sandbox may forbid it. The work is the same at any priority.
  }
}
