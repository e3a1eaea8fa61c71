import { compareAt, compareSets, matchLevel } from '../../../shared/hrtf/compare'
import { type HrtfSet, type HrtfView, viewOf } from '../../../shared/hrtf/hrtf-set'
import { type Focus, mapsOf, type SetMaps } from '../../../shared/hrtf/plot-data'
import type { FocusView, MapsView } from '../../../shared/ipc/views'

export interface NamedSet {
  name: string
  set: HrtfSet
}

interface Matched {
  source: HrtfView
  name: string
  view: HrtfView
  gainDb: number
  maps?: SetMaps
}

let compared: NamedSet | null = null
let matched: Matched | null = null

/** The second set on this thread's plots. */
export function useCompared(next: NamedSet | null): void {
  compared = next
  matched = null
}

/** The level follows the source and not the stack, so that the overlay holds still during an edit. */
function matchedTo(source: HrtfView): Matched | null {
  if (compared && matched?.source !== source)
    matched = { source, name: compared.name, ...matchLevel(source, viewOf(compared.set)) }
  return matched
}

export function comparedFocus(source: HrtfView, personal: HrtfView, focus: Focus): FocusView['compared'] {
  const other = matchedTo(source)
  if (!other) return undefined
  const here = compareAt(personal, other.view, focus.direction, focus.frequenciesHz)
  return { name: other.name, gainDb: other.gainDb, here }
}

export function comparedMaps(
  source: HrtfView,
  personal: HrtfView,
  frequenciesHz: Float32Array,
): MapsView['compared'] {
  const other = matchedTo(source)
  if (!other) return undefined
  other.maps ??= mapsOf(other.view, frequenciesHz)
  return { ...other.maps, name: other.name, difference: compareSets(personal, other.view) }
}
