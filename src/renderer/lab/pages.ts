import { type Component, defineAsyncComponent } from 'vue'
import ArrayPage from './array/ArrayPage.vue'

export interface LabPage {
  /** Main follows it with `onPage`. */
  readonly id: string
  readonly title: string
  readonly summary: string
  readonly component: Component
}

export const LAB_PAGES: readonly LabPage[] = [
  {
    id: 'scene',
    title: 'Scene',
    summary: 'Many sources through a few shared filters (Rio, Vandernoot and Warusfel).',
    component: defineAsyncComponent(() => import('./scene/ScenePage.vue')),
  },
  {
    id: 'array',
    title: 'Microphone array',
    summary:
      'A ring of microphones on a sphere, heard through your set with a head that turns (Zhang, Chen and Xing).',
    component: ArrayPage,
  },
]
