import { computed, onScopeDispose, shallowRef, type ComputedRef } from 'vue'

export interface Draft<Value> {
  /** The newest edit while main is catching up, and otherwise main's own value. */
  shown: ComputedRef<Value>
  edit(value: Value, deliver: () => Promise<void>): void
}

/** How long an edit stays on show after main took it, for the views that follow from it to arrive. */
const SETTLE_MS = 150

/** Lets a drawing follow the hand at once, without waiting for the round trip to main. */
export function useDraft<Value>(actual: () => Value): Draft<Value> {
  const draft = shallowRef<{ value: Value } | null>(null)
  let timer: ReturnType<typeof setTimeout> | undefined
  onScopeDispose(() => clearTimeout(timer))
  return {
    shown: computed(() => (draft.value ? draft.value.value : actual())),
    edit(value, deliver) {
      const mine = { value }
      clearTimeout(timer)
      draft.value = mine
      void deliver().finally(() => {
        if (draft.value === mine) timer = setTimeout(() => (draft.value = null), SETTLE_MS)
      })
    },
  }
}
