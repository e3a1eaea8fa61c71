import { defineStore } from 'pinia'
import { ref } from 'vue'
import { type Overlay, WORKSPACE_TITLES, type WorkspaceTitle } from '../../shared/ipc/command'

/** Where the user is in the window. */
export const useShell = defineStore('shell', () => ({
  workspace: ref<WorkspaceTitle>(WORKSPACE_TITLES[0]),
  overlay: ref<Overlay | null>(null),
}))
