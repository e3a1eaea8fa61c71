import { computed, type ComputedRef } from 'vue'
import { useViews } from '../stores/views'

/** The workspace that a listening test or a fit holds the window on, or null. Meters, transport and editing are then away. */
export function useBlindWorkspace(): ComputedRef<string | null> {
  const views = useViews()
  return computed(() => (views.test.session ? 'Test' : views.fit.session ? 'Fit' : null))
}
