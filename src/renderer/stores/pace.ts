/**
 * Without a GPU, Chromium composes the one rectangle that holds all of a frame's changes. So while a plot is being
 * dragged, what lies far from it is brought up to date together, and less often.
 */
const INTERVAL_MS = 100

const postponed = new Map<string, () => void>()
let draggedAtMs = -Infinity

function catchUp(): void {
  for (const update of postponed.values()) update()
  postponed.clear()
}

/** Call at each step of a drag on a plot. */
export function plotDragged(): void {
  draggedAtMs = performance.now()
}

/** Runs `update` at once, or within 0.1 s during a drag. A later one of the same name takes its place. */
export function afterPlot(name: string, update: () => void): void {
  if (performance.now() - draggedAtMs > INTERVAL_MS) {
    postponed.delete(name)
    return update()
  }
  if (postponed.size === 0) setTimeout(catchUp, INTERVAL_MS)
  postponed.set(name, update)
}
