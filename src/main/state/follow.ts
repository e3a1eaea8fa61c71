import { isDeepStrictEqual } from 'node:util'
import { ReactiveEffect } from '@vue/reactivity'

/** The order in which the followers of one change run. Outputs come last, so they see only settled state. */
const RANKS = ['audible', 'visible', 'background', 'output'] as const
export type Rank = (typeof RANKS)[number]

interface Follower {
  readonly rank: number
  readonly id: number
  run(): void
}

const due = new Set<Follower>()
let followers = 0
let flushing = false

/** Runs what is due now, and not at the end of the present task. */
export function flush(): void {
  if (flushing) return
  flushing = true
  while (due.size > 0) {
    const next = [...due].reduce((a, b) => ((a.rank - b.rank || a.id - b.id) < 0 ? a : b))
    due.delete(next)
    try {
      next.run()
    } catch (error) {
      // One follower's fault must not stop the others.
      console.error(error)
    }
  }
  flushing = false
}

/** Calls `act` with what `read` gives: once at first, and after any state that it read has been set. Returns a stop. */
export function react<Value>(read: () => Value, act: (value: Value) => void, rank: Rank): () => void {
  const effect = new ReactiveEffect(read)
  let isFirst = true
  function run(): void {
    // A computed value may have come out the same.
    if (!isFirst && !effect.dirty) return
    isFirst = false
    act(effect.run())
  }
  const follower = { rank: RANKS.indexOf(rank), id: ++followers, run }
  const queue = (): void => {
    if (due.size === 0) queueMicrotask(flush)
    due.add(follower)
  }
  effect.scheduler = queue
  queue()
  return () => {
    effect.stop()
    due.delete(follower)
  }
}

/** The same, but only when the value differs in content. */
export function follow<Value>(
  read: () => Value,
  act: (now: Value, before?: Value) => void,
  rank: Rank = 'output',
): () => void {
  let last: [Value] | undefined
  return react(
    read,
    (now) => {
      const before = last
      last = [now]
      if (!before || !isDeepStrictEqual(now, before[0])) act(now, before?.[0])
    },
    rank,
  )
}

/** Resolves once `isTrue` is, with all other followers up to date. */
export function until(isTrue: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const stop = react(
      isTrue,
      (now) => {
        if (!now) return
        stop()
        resolve()
      },
      'output',
    )
  })
}
