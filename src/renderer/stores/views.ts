import { defineStore } from 'pinia'
import { shallowRef, type ShallowRef } from 'vue'
import type { ViewUpdate } from '../../shared/ipc/bridge'
import type { ViewName, Views } from '../../shared/ipc/views'

type ViewRefs = { [Name in ViewName]: ShallowRef<Views[Name]> }

const refs: Partial<Record<ViewName, ShallowRef<unknown>>> = {}

function apply({ name, value }: ViewUpdate): void {
  const ref = refs[name]
  if (ref) ref.value = value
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
