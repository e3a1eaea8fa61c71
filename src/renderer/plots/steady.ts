import { computed, type ComputedRef } from 'vue'

/**
 * A computed value that keeps its identity while its content stays the same. Each view from main is a fresh
 * copy, so without this everything that depends on one would be drawn again at every step of a drag.
 */
export function steady<Value>(
  read: () => Value,
  same: (first: Value, second: Value) => boolean = (first, second) =>
    JSON.stringify(first) === JSON.stringify(second),
): ComputedRef<Value> {
  return computed((previous) => {
    const next = read()
    return previous !== undefined && same(previous, next) ? previous : next
  })
}
