import type { Direction } from '../../../shared/hrtf/direction'
import { type HrtfSet, type HrtfView, mapEars, responsesIn, viewOf } from '../../../shared/hrtf/hrtf-set'
import { resampleView } from '../../../shared/hrtf/resample-view'
import { directionsOf } from '../../../shared/render/layouts'
import { loudnessGainOf } from '../../../shared/render/renderers/loudspeakers/filters'
import { type SceneCosts, timeScenes } from '../../../shared/render/renderers/scene/costs'
import {
  decompose,
  formatAtRate,
  rebuiltPart,
  type SceneFormat,
  splitSet,
  type SplitSet,
} from '../../../shared/render/renderers/scene/format'
import {
  type DirectPlotData,
  directPlotData,
  type ScenePlotData,
  scenePlotData,
} from '../../../shared/render/renderers/scene/plot-data'
import { previewSplit, thinnedIndices } from '../../../shared/render/renderers/scene/preview'
import type { FormatSettings } from '../../../shared/render/renderers/scene/settings'
import { PIECE_LAYOUT } from '../../../shared/render/sources/pieces'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { sourceSet } from '../../workers/source-set'
import { reporterFor, throwIfCancelled, type Ticket } from '../../workers/ticket'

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
  const responses = responsesIn(view, indices)
  const whole = indices.length === view.positions.length
  const positions = whole ? view.positions : indices.map((index) => view.positions[index])
  return { sampleRateHz, positions, taps, responses, metadata: {} }
}

/** A null stack is the original set. */
function prepare(stack: Stage[] | null, ticket: Ticket): Prepared {
  throwIfCancelled(ticket)
  const view = sourceSet().viewOf(stack)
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

function gainOf(view: HrtfView): number {
  return loudnessGainOf(view, directionsOf(PIECE_LAYOUT), view.sampleRateHz)
}

/** At the monitor's loudness. */
function formatOf(split: SplitSet, settings: FormatSettings, rateHz: number): SceneFormat {
  const format = formatAtRate(decompose(split, settings), rateHz)
  const rebuilt: HrtfView = {
    sampleRateHz: rateHz,
    positions: format.positions,
    taps: format.filters.left[0].length,
    addedDelayFrames: 0,
    pair: (index) => mapEars((ear) => rebuiltPart(format, ear, index)),
  }
  const gain = gainOf(rebuilt)
  return {
    ...format,
    filters: mapEars((ear) => format.filters[ear].map((filter) => filter.map((tap) => gain * tap))),
  }
}

export const sceneCalls = {
  /** Something to play until `sceneFormat` answers. Null if that will be quick. */
  scenePreview(
    stack: Stage[] | null,
    settings: FormatSettings,
    rateHz: number,
    ticket: Ticket,
  ): SceneFormat | null {
    const { view, split } = prepare(stack, ticket)
    return split ? null : formatOf(previewSplit(view), settings, rateHz)
  },

  sceneFormat(stack: Stage[] | null, settings: FormatSettings, rateHz: number, ticket: Ticket): SceneFormat {
    return formatOf(splitOf(prepare(stack, ticket), ticket), settings, rateHz)
  },

  sceneSet(stack: Stage[] | null, rateHz: number, ticket: Ticket): HrtfSet {
    const set = setOf(prepare(stack, ticket), rateHz)
    const gain = gainOf(viewOf(set))
    return { ...set, responses: set.responses.map((tap) => gain * tap) }
  },

  sceneDirectPlots(stack: Stage[], directions: readonly Direction[], ticket: Ticket): DirectPlotData {
    return directPlotData(prepare(stack, ticket).view, directions)
  },

  scenePlots(stack: Stage[], settings: FormatSettings, rateHz: number, ticket: Ticket): ScenePlotData {
    const ready = prepare(stack, ticket)
    const split = splitOf(ready, ticket)
    ready.costs ??= timeScenes(split, viewOf(setOf(ready, rateHz)), () => performance.now())
    throwIfCancelled(ticket)
    return scenePlotData(split, decompose(split, settings), settings, ready.costs)
  },
}
