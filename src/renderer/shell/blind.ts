import { computed, type ComputedRef } from 'vue'
import type { WorkspaceTitle } from '../../shared/ipc/command'
import { blindWorkspaceOf } from '../../shared/ipc/commands'
import { useViews } from '../stores/views'

/** The workspace that a listening test, a fit or a measurement holds the window on, or null. Meters, transport and editing are then away. */
export function useBlindWorkspace(): ComputedRef<WorkspaceTitle | null> {
  const views = useViews()
  return computed(() => blindWorkspaceOf(views))
}
