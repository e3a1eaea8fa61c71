// Only Linux has a priority for each thread that Node can set.
import { constants, getPriority, setPriority } from 'node:os'
import { parentPort } from 'node:worker_threads'

function change(priorityFrom: (present: number) => number): void {
  if (process.platform !== 'linux' || !parentPort) return
  try {
    setPriority(priorityFrom(getPriority()))
  } catch {
    // Not every user may. The work is the same at any priority.
  }
}

/** Leaves the processor to the window and the sound. */
export function giveWay(): void {
  change((present) => Math.max(present, constants.priority.PRIORITY_BELOW_NORMAL))
}

/** Where the user may, Chromium raises the threads that draw. An edit is to be heard before it is seen. */
export function goAheadOfDrawing(): void {
  change((present) => Math.min(present, constants.priority.PRIORITY_HIGH))
}
