import { type Component, defineAsyncComponent } from 'vue'
import ShapeWorkspace from '../shape/ShapeWorkspace.vue'

export interface Workspace {
  readonly title: string
  readonly component: Component
}

/** In the order of their tabs. The window opens on the first. */
export const WORKSPACES: readonly [Workspace, ...Workspace[]] = [
  { title: 'Shape', component: ShapeWorkspace },
  { title: 'Fit', component: defineAsyncComponent(() => import('../fit/FitWorkspace.vue')) },
  { title: 'Test', component: defineAsyncComponent(() => import('../test/TestWorkspace.vue')) },
  { title: 'Monitor', component: defineAsyncComponent(() => import('../monitor/MonitorWorkspace.vue')) },
  { title: 'Lab', component: defineAsyncComponent(() => import('../lab/LabWorkspace.vue')) },
]
