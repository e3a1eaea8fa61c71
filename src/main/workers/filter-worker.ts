/** The thread behind every slider. It only ever evaluates a few directions, so it is never busy for long. */
import { isDeepStrictEqual } from 'node:util'
import { type MessagePort, parentPort } from 'node:worker_threads'
import { angleBetweenDeg, type Direction } from '../../shared/hrtf/direction'
import { measuredIndex, nearestIndex } from '../../shared/hrtf/grid'
import type { HrtfView } from '../../shared/hrtf/hrtf-set'
import { focusOf } from '../../shared/hrtf/plot-data'
import type { FocusView } from '../../shared/ipc/views'
import { withoutHeadphoneEq } from '../../shared/project/heard-eq'
import {
  type DesignedFilters,
  designFilters,
  type LoudspeakerFilters,
  type LoudspeakerFormat,
  turnedFilters,
} from '../../shared/render/renderers/loudspeakers/filters'
import { type HeadPose, isAhead } from '../../shared/render/tracking/head-pose'
import { designEqKernels } from '../../shared/stages/design/eq-kernels'
import type { Stage } from '../../shared/stages/stack/stage-list'
import { designProbe, type ProbeRequest } from '../features/probe/design'
import { readProbeClip } from '../features/probe/read-clip'
import { comparedFilters, comparedFocus, useCompared } from '../features/shape/compared-set'
import { openChannel } from './channel'
import { type Personal, sourceSet, useSource } from './source-set'
import { goAheadOfDrawing } from './thread-priority'
import { runInTurns, type Ticket } from './ticket'

/** A turning head asks for the same filters again and again. */
const designed = new WeakMap<HrtfView, { format: LoudspeakerFormat; filters: DesignedFilters }>()
/** On a set this dense, interpolation is two thirds of an edit's cost and can hardly be heard. */
const DRAFT_REACH_DEG = 2
let hasApproximated = false
/** The last stack that was left alone for long enough to be made exact. */
let settledStack: Stage[] | null = null

/** The personal set as soon as it can be had, which during a drag may be a draft. */
function promptly(stack: Stage[]): Personal {
  const personal = sourceSet().personal(stack, 'draft')
  hasApproximated ||= !personal.exact
  return personal
}

/** For a draft, each loudspeaker stands on a measured direction that is very near. */
function onMeasured(view: HrtfView, format: LoudspeakerFormat): LoudspeakerFormat {
  const directions = format.directions.map((direction) => {
    if (!direction || direction.fold || measuredIndex(view.positions, direction) !== undefined)
      return direction
    const nearest = view.positions[nearestIndex(view.positions, direction)]
    if (angleBetweenDeg(nearest, direction) > DRAFT_REACH_DEG) return direction
    hasApproximated = true
    return nearest
  })
  return { ...format, directions }
}

function designAtRest(view: HrtfView, format: LoudspeakerFormat): DesignedFilters {
  const known = designed.get(view)
  if (known && isDeepStrictEqual(known.format, format)) return known.filters
  const filters = designFilters(view, format)
  designed.set(view, { format, filters })
  return filters
}

const calls = {
  useSource,
  designEqKernels,
  useCompared,
  readProbeClip,
  comparedFilters,

  /** With no stack, the filters of the source itself. */
  loudspeakerFilters(stack: Stage[] | null, format: LoudspeakerFormat, head: HeadPose): LoudspeakerFilters {
    const view = stack ? promptly(stack).view : sourceSet().original
    const isEdit = stack && settledStack && !isDeepStrictEqual(stack, settledStack)
    const atRest = designAtRest(view, isEdit ? onMeasured(view, format) : format)
    return isAhead(head) ? atRest : turnedFilters(view, atRest, head)
  },

  probeFilters(stack: Stage[], request: ProbeRequest): ReturnType<typeof designProbe> {
    return designProbe({ personal: promptly(stack).view, original: sourceSet().original }, request)
  },

  /** Makes later answers for this stack exact, in slices that hold up no edit. False if the earlier ones were too. */
  async settle(stack: Stage[], ticket: Ticket): Promise<boolean> {
    settledStack = withoutHeadphoneEq(stack)
    if (!hasApproximated) return false
    for (const each of [settledStack, stack]) await runInTurns(sourceSet().settle(each), ticket)
    hasApproximated = false
    return true
  },

  focus(wanted: Stage[], direction: Direction, explained: number | null): FocusView {
    const { view, notices, explain } = promptly(wanted)
    const insights = explained === null ? [] : explain(explained, nearestIndex(view.positions, direction))
    const focus = focusOf(sourceSet().original, view, direction)
    return {
      ...focus,
      compared: comparedFocus(sourceSet().original, view, focus),
      stageNotices: notices,
      insights,
    }
  },
}

export type FilterWorkerCalls = typeof calls

/** Starts with no draft pending, even in a thread that has served before. */
export function serveFilters(port: MessagePort): void {
  hasApproximated = false
  settledStack = null
  goAheadOfDrawing()
  openChannel(port, calls)
}

if (parentPort) serveFilters(parentPort)
