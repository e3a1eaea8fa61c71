import { defineStore } from 'pinia'
import { shallowRef, type ShallowRef } from 'vue'
import type { ViewUpdate } from '../../shared/ipc/bridge'
import type { ViewName, Views } from '../../shared/ipc/views'
import { afterPlot } from './pace'
import { reuse } from './reuse'

type ViewRefs = { [Name in ViewName]: ShallowRef<Views[Name]> }

const refs: Partial<Record<ViewName, ShallowRef<unknown>>> = {}

/** These change at each step of a drag, but only in part. */
const EDITED: readonly ViewName[] = ['document', 'focus']
const waiting = new Map<ViewName, unknown>()

function show(name: ViewName, value: unknown): void {
  const ref = refs[name]
  if (ref) ref.value = EDITED.includes(name) ? reuse(ref.value, value) : value
}

function showWaiting(): void {
  for (const [name, value] of waiting) show(name, value)
  waiting.clear()
}

function showInNextFrame(name: ViewName, value: unknown): void {
  if (waiting.size === 0) requestAnimationFrame(showWaiting)
  waiting.set(name, value)
}

/** Two views arrive in streams and answer no intent, so only the newest in each frame is rendered. */
function apply({ name, value }: ViewUpdate): void {
  if (name === 'focus') showInNextFrame(name, value)
  else if (name === 'meters') afterPlot(name, () => showInNextFrame(name, value))
  else show(name, value)
}

/** Call once, before any component uses the store. */
export async function connectViews(): Promise<void> {
  let early: ViewUpdate[] | null = []
  window.auricle.onView((update) => (early ? early.push(update) : apply(update)))
  const snapshot = await window.auricle.snapshot()
  for (const name of Object.keys(snapshot) as ViewName[]) refs[name] = shallowRef(snapshot[name])
  early.forEach(apply)
  early = null
}

/** Main's views. Each is replaced whole and never changed in place, so none is deeply reactive. */
export const useViews = defineStore('views', () => ({ ...(refs as ViewRefs) }))
