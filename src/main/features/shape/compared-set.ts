import { compareAt, compareSets, matchLevel } from '../../../shared/hrtf/compare'
import { type HrtfSet, type HrtfView, viewOf } from '../../../shared/hrtf/hrtf-set'
import { type Focus, mapsOf, type SetMaps } from '../../../shared/hrtf/plot-data'
import type { FocusView, MapsView } from '../../../shared/ipc/views'
import { Refusal } from '../../../shared/refusal'
import {
  designFilters,
  type LoudspeakerFilters,
  type LoudspeakerFormat,
  turnedFilters,
} from '../../../shared/render/renderers/loudspeakers/filters'
import { type HeadPose, isAhead } from '../../../shared/render/tracking/head-pose'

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

let compared: { name: string; view: HrtfView } | null = null
let matched: Matched | null = null

/** This thread's second set. */
export function useCompared(next: NamedSet | null): void {
  compared = next && { name: next.name, view: viewOf(next.set) }
  matched = null
}

/** At its own level. */
export function comparedView(): HrtfView {
  if (!compared) throw new Refusal('No set is being compared.')
  return compared.view
}

/** The filter worker's call that lets the second set be heard. */
export function comparedFilters(format: LoudspeakerFormat, head: HeadPose): LoudspeakerFilters {
  const atRest = designFilters(comparedView(), format)
  return isAhead(head) ? atRest : turnedFilters(comparedView(), atRest, head)
}

/** The level follows the source and not the stack, so that the overlay holds still during an edit. */
function matchedTo(source: HrtfView): Matched | null {
  if (compared && matched?.source !== source)
    matched = { source, name: compared.name, ...matchLevel(source, compared.view) }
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
