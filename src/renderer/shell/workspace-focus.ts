import { watch } from 'vue'
import { WORKSPACE_TITLES, type WorkspaceTitle } from '../../shared/ipc/command'
import { useShell } from '../stores/shell'
import { useBlindWorkspace } from './blind'

export function focusWorkspaceTab(title: WorkspaceTitle): void {
  const tabs = document.querySelectorAll<HTMLElement>('[aria-label=Workspaces] > [role=tab]')
  tabs[WORKSPACE_TITLES.indexOf(title)].focus()
}

/** The end of a blind run returns the focus to its tab. */
export function useWorkspaceFocus(): void {
  const shell = useShell()
  watch(
    useBlindWorkspace(),
    (now) => {
      if (now === null && document.activeElement === document.body) focusWorkspaceTab(shell.workspace)
    },
    { flush: 'post' },
  )
}
