/** The thread behind every slider. It only ever evaluates a few directions, so it is never busy for long. */
import { setImmediate as takeTurns } from 'node:timers/promises'
import { parentPort } from 'node:worker_threads'
import type { Direction } from '../../shared/hrtf/direction'
import { nearestIndex } from '../../shared/hrtf/grid'
import type { HrirPair, HrtfView } from '../../shared/hrtf/hrtf-set'
import { focusOf } from '../../shared/hrtf/plot-data'
import type { FocusView } from '../../shared/ipc/views'
import { loudspeakerPairs } from '../../shared/render/renderers/loudspeakers/loudspeaker-renderer'
import {
  monitorFiltersOf,
  type MonitorFilters,
  type LoudspeakerFormat,
} from '../../shared/render/renderers/loudspeakers/filters'
import type { HeadPose } from '../../shared/render/tracking/head-pose'
import type { TurnedSet } from '../../shared/render/tracking/head-turner'
import { turnedFilters } from '../../shared/render/tracking/turned-filters'
import { designEqKernels } from '../../shared/stages/design/eq-kernels'
import type { Stage } from '../../shared/stages/stack/stage-list'
import { openChannel } from './channel'
import { comparedFocus, useCompared } from '../features/shape/compared-set'
import { Settler } from './settler'
import { type Personal, useSource, sourceSet } from './source-set'

export interface FilterWorkerEvents {
  /** The latest answers were drafts, and asking again now gives exact ones. */
  onSettled(): void
}

const newest = new Map<TurnedSet, { view: HrtfView; filters: MonitorFilters }>()
const settler = new Settler(() => void main?.onSettled.asEvent())

/** The personal set as soon as it can be had. If that is a draft, the exact one follows. */
function promptly(purpose: string, stack: Stage[]): Personal {
  const personal = sourceSet().personal(stack, 'draft')
  if (!personal.exact) settler.later(purpose, () => sourceSet().settle(stack))
  return personal
}

const calls = {
  useSource,
  designEqKernels,
  useCompared,

  /** With no stack, the filters of the source itself. The plots get a turn after each loudspeaker. */
  async monitorFilters(stack: Stage[] | null, format: LoudspeakerFormat): Promise<MonitorFilters> {
    const view = stack ? promptly('monitor', stack).view : sourceSet().original
    const pairs: (HrirPair | null)[] = []
    for (const direction of format.directions) {
      pairs.push(...loudspeakerPairs(view, [direction], format.sampleRateHz))
      await takeTurns()
    }
    const filters = monitorFiltersOf(pairs, format)
    newest.set(stack ? 'personal' : 'original', { view, filters })
    return filters
  },

  /** The set's newest `monitorFilters`, for a turned head. */
  turnedFilters(set: TurnedSet, pose: HeadPose): MonitorFilters | null {
    const designed = newest.get(set)
    return designed ? turnedFilters(designed.view, designed.filters, pose) : null
  },

  focus(wanted: Stage[], direction: Direction, explained: number | null): FocusView {
    const { view, notices, explain } = promptly('focus', wanted)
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

const main = parentPort ? openChannel<FilterWorkerEvents, object>(parentPort, calls) : null
