import { computed, shallowRef, type ComputedRef, type ShallowRef } from 'vue'

export interface Optimistic<Value> {
  readonly shown: ComputedRef<Value>
  /** Shows `value` until main has answered `request`, and every request after it. */
  propose(value: Value, request: Promise<void>): void
}

/** Lets a control show an edit at once, and lets a quick second edit build on the first. */
export function useOptimistic<Value>(confirmed: () => Value): Optimistic<Value> {
  const proposal: ShallowRef<{ value: Value } | null> = shallowRef(null)
  return {
    shown: computed(() => (proposal.value ? proposal.value.value : confirmed())),
    propose(value, request) {
      const mine = { value }
      proposal.value = mine
      void request.finally(() => {
        if (proposal.value === mine) proposal.value = null
      })
    },
  }
}
