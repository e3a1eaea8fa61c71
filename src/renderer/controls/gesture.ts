import { newGesture } from '../stores/send'

const PAUSE_MS = 800

/** Names runs of key presses: the name stays the same until the hand pauses. */
export function keyGestures(): () => string {
  let name = ''
  let lastMs = -Infinity
  return () => {
    if (performance.now() - lastMs > PAUSE_MS) name = newGesture()
    lastMs = performance.now()
    return name
  }
}
