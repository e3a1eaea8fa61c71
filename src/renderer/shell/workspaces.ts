import { type Component, defineAsyncComponent } from 'vue'
import type { WorkspaceTitle } from '../../shared/ipc/command'
import ShapeWorkspace from '../shape/ShapeWorkspace.vue'

export const WORKSPACES: Record<WorkspaceTitle, Component> = {
  Shape: ShapeWorkspace,
  Fit: defineAsyncComponent(() => import('../fit/FitWorkspace.vue')),
  Test: defineAsyncComponent(() => import('../test/TestWorkspace.vue')),
  Monitor: defineAsyncComponent(() => import('../monitor/MonitorWorkspace.vue')),
  Lab: defineAsyncComponent(() => import('../lab/LabWorkspace.vue')),
  Measure: defineAsyncComponent(() => import('../measure/MeasureWorkspace.vue')),
}
