import type { Component } from 'vue'

export interface LabPage {
  /** Main follows it with `onPage`. */
  readonly id: string
  readonly title: string
  readonly summary: string
  readonly component: Component
}

export const LAB_PAGES: readonly LabPage[] = []
