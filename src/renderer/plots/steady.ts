import { computed, type ComputedRef } from 'vue'
import { reuse } from '../stores/reuse'

/** A computed value that keeps its identity while its content stays the same, so that nothing is drawn again. */
export function steady<Value>(read: () => Value): ComputedRef<Value> {
  return computed((previous) => reuse(previous, read()))
}
