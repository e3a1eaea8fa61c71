import { defineStore } from 'pinia'
import { shallowRef, type ShallowRef } from 'vue'
import type { ViewUpdate } from '../../shared/ipc/bridge'
import type { ViewName, Views } from '../../shared/ipc/views'

type ViewRefs = { [Name in ViewName]: ShallowRef<Views[Name]> }

const refs: Partial<Record<ViewName, ShallowRef<unknown>>> = {}

/** These arrive in streams and answer no intent, so only the newest in each frame is rendered. */
const STREAMS: readonly ViewName[] = ['focus', 'meters']
const waiting = new Map<ViewName, unknown>()

function show(name: ViewName, value: unknown): void {
  const ref = refs[name]
  if (ref) ref.value = value
}

function showWaiting(): void {
  for (const [name, value] of waiting) show(name, value)
  waiting.clear()
}

function apply({ name, value }: ViewUpdate): void {
  if (!STREAMS.includes(name)) return show(name, value)
  if (waiting.size === 0) requestAnimationFrame(showWaiting)
  waiting.set(name, value)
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
