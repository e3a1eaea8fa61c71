import { type HrtfSet, type HrtfView, mapEars, viewOf } from '../../../shared/hrtf/hrtf-set'
import { resampleView } from '../../../shared/hrtf/resample-view'
import { directionsOf } from '../../../shared/render/layouts'
import { designMonitorFilters } from '../../../shared/render/renderers/loudspeakers/filters'
import { PIECE_LAYOUT } from '../../../shared/render/sources/pieces'
import { type SceneCosts, timeScenes } from '../../../shared/render/renderers/scene/costs'
import { type ScenePlotData, scenePlotData } from '../../../shared/render/renderers/scene/plot-data'
import type { SceneFilters, SceneSet } from '../../../shared/render/renderers/scene/scene-voice'
import { previewSplit, thinnedIndices } from '../../../shared/render/renderers/scene/preview'
import {
  decompose,
  formatAtRate,
  rebuiltPart,
  splitSet,
  type SplitSet,
} from '../../../shared/render/renderers/scene/format'
import type { FormatSettings } from '../../../shared/render/renderers/scene/settings'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { reporterFor, throwIfCancelled, type Ticket } from '../../workers/ticket'
import { sourceSet } from '../../workers/source-set'

/** What no format setting changes. Each part is made when it is first needed. */
interface Prepared {
  readonly view: HrtfView
  split?: SplitSet
  set?: HrtfSet
  costs?: SceneCosts
}

const prepared = new WeakMap<HrtfView, Prepared>()

/** A denser set would take too long to reach the audio host, so it is thinned to 5° of azimuth by 10° of elevation. */
const MOST_LIVE_DIRECTIONS = 2500

function liveIndices({ positions }: HrtfView): number[] {
  return positions.length <= MOST_LIVE_DIRECTIONS ? [...positions.keys()] : thinnedIndices(positions, 5, 10)
}

/** Plain data that is not shared, because it goes to another process. */
function liveSet(view: HrtfView): HrtfSet {
  const { sampleRateHz, taps } = view
  const indices = liveIndices(view)
  const responses = new Float64Array(indices.length * 2 * taps)
  indices.forEach((index, at) => {
    const { left, right } = view.pair(index)
    responses.set(left, 2 * at * taps)
    responses.set(right, (2 * at + 1) * taps)
  })
  const whole = indices.length === view.positions.length
  const positions = whole ? view.positions : indices.map((index) => view.positions[index])
  return { sampleRateHz, positions, taps, responses, metadata: {} }
}

/** A null stack is the original set. */
function prepare(stack: Stage[] | null, ticket: Ticket): Prepared {
  throwIfCancelled(ticket)
  const view = stack ? sourceSet().personal(stack).view : sourceSet().original
  const known = prepared.get(view) ?? { view }
  prepared.set(view, known)
  return known
}

function splitOf(ready: Prepared, ticket: Ticket): SplitSet {
  return (ready.split ??= splitSet(ready.view, reporterFor(ticket)))
}

function setOf(ready: Prepared, rateHz: number): HrtfSet {
  if (ready.set?.sampleRateHz !== rateHz) ready.set = liveSet(resampleView(ready.view, rateHz))
  return ready.set
}

function loudnessGainOf(view: HrtfView): number {
  return designMonitorFilters(view, directionsOf(PIECE_LAYOUT), view.sampleRateHz).loudnessGain
}

function filtersOf(split: SplitSet, settings: FormatSettings, rateHz: number): SceneFilters {
  const format = formatAtRate(decompose(split, settings), rateHz)
  const rebuilt: HrtfView = {
    sampleRateHz: rateHz,
    positions: format.positions,
    taps: format.filters.left[0].length,
    addedDelayFrames: 0,
    pair: (index) => mapEars((ear) => rebuiltPart(format, ear, index)),
  }
  return { format, loudnessGain: loudnessGainOf(rebuilt) }
}

export const sceneCalls = {
  /** Something to play until `sceneFilters` answers. Null if that will be quick. */
  sceneDraft(
    stack: Stage[] | null,
    settings: FormatSettings,
    rateHz: number,
    ticket: Ticket,
  ): SceneFilters | null {
    const { view, split } = prepare(stack, ticket)
    return split ? null : filtersOf(previewSplit(view), settings, rateHz)
  },

  sceneFilters(
    stack: Stage[] | null,
    settings: FormatSettings,
    rateHz: number,
    ticket: Ticket,
  ): SceneFilters {
    return filtersOf(splitOf(prepare(stack, ticket), ticket), settings, rateHz)
  },

  sceneSet(stack: Stage[] | null, rateHz: number, ticket: Ticket): SceneSet {
    const set = setOf(prepare(stack, ticket), rateHz)
    return { set, loudnessGain: loudnessGainOf(viewOf(set)) }
  },

  scenePlots(stack: Stage[], settings: FormatSettings, rateHz: number, ticket: Ticket): ScenePlotData {
    const ready = prepare(stack, ticket)
    const split = splitOf(ready, ticket)
    ready.costs ??= timeScenes(split, viewOf(setOf(ready, rateHz)), () => performance.now())
    throwIfCancelled(ticket)
    return scenePlotData(split, decompose(split, settings), settings, ready.costs)
  },
}
