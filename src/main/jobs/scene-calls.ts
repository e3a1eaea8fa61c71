import { nearestIndex } from '../../shared/hrtf/grid'
import { type HrtfSet, type HrtfView, mapEars, viewOf } from '../../shared/hrtf/hrtf-set'
import { resampleView } from '../../shared/hrtf/resample-view'
import { directionsOf } from '../../shared/rendering/layouts'
import { designMonitorFilters } from '../../shared/rendering/monitor-filters'
import { PIECE_LAYOUT } from '../../shared/rendering/pieces'
import {
  type SceneCosts,
  type ScenePlotData,
  scenePlotData,
  timeScenes,
} from '../../shared/rendering/scene-plots'
import type { SceneFilters } from '../../shared/rendering/scene-voice'
import {
  decompose,
  formatAtRate,
  rebuiltPart,
  splitSet,
  type SplitSet,
} from '../../shared/rendering/scene/format'
import type { FormatSettings } from '../../shared/rendering/scene/settings'
import type { Stage } from '../../shared/stages/stage-list'
import { reporterFor, throwIfCancelled, type Ticket } from './ticket'
import { workbench } from './workbench'

/** What no format setting changes. */
interface Prepared {
  split: SplitSet
  /** At the scene's rate. */
  set: HrtfSet
  costs?: SceneCosts
}

const prepared = new WeakMap<HrtfView, Prepared>()

/** A denser set would take too long to reach the audio host, so it is thinned to 5° of azimuth by 10° of elevation. */
const MOST_LIVE_DIRECTIONS = 2500

function liveIndices({ positions }: HrtfView): number[] {
  if (positions.length <= MOST_LIVE_DIRECTIONS) return [...positions.keys()]
  const indices = new Set<number>()
  for (let elevationDeg = -90; elevationDeg <= 90; elevationDeg += 10)
    for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += 5)
      indices.add(nearestIndex(positions, { azimuthDeg, elevationDeg }))
  return [...indices]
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

function prepare(stack: Stage[] | null, sampleRateHz: number, ticket: Ticket): Prepared {
  throwIfCancelled(ticket)
  const view = stack ? workbench().personal(stack).view : workbench().original
  const known = prepared.get(view)
  if (known?.set.sampleRateHz === sampleRateHz) return known
  const split = known?.split ?? splitSet(view, reporterFor(ticket))
  const fresh = { split, set: liveSet(resampleView(view, sampleRateHz)) }
  prepared.set(view, fresh)
  return fresh
}

function loudnessGainOf(view: HrtfView): number {
  return designMonitorFilters(view, directionsOf(PIECE_LAYOUT), view.sampleRateHz).loudnessGain
}

export const sceneCalls = {
  /** A null stack is the original set. */
  sceneFilters(
    stack: Stage[] | null,
    settings: FormatSettings,
    rateHz: number,
    ticket: Ticket,
  ): SceneFilters {
    const { split, set } = prepare(stack, rateHz, ticket)
    const format = formatAtRate(decompose(split, settings), rateHz)
    const rebuilt: HrtfView = {
      ...viewOf(set),
      positions: format.positions,
      taps: format.filters.left[0].length,
      pair: (index) => mapEars((ear) => rebuiltPart(format, ear, index)),
    }
    return {
      format,
      set,
      loudnessGains: { direct: loudnessGainOf(viewOf(set)), format: loudnessGainOf(rebuilt) },
    }
  },

  scenePlots(stack: Stage[], settings: FormatSettings, rateHz: number, ticket: Ticket): ScenePlotData {
    const ready = prepare(stack, rateHz, ticket)
    ready.costs ??= timeScenes(ready.split, viewOf(ready.set), () => performance.now())
    throwIfCancelled(ticket)
    return scenePlotData(ready.split, decompose(ready.split, settings), settings, ready.costs)
  },
}
