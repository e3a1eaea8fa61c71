/** The thread behind every slider. It only ever evaluates a few directions, so it is never busy for long. */
import { parentPort } from 'node:worker_threads'
import type { Direction } from '../../shared/hrtf/direction'
import { focusOf } from '../../shared/hrtf/plot-data'
import type { FocusView } from '../../shared/ipc/views'
import {
  designMonitorFilters,
  type MonitorFilters,
  type MonitorFormat,
} from '../../shared/rendering/monitor-filters'
import { designEqKernels } from '../../shared/stages/eq-kernels'
import type { Stage } from '../../shared/stages/stage-list'
import { openChannel } from './channel'
import { comparedFocus, useCompared } from './compared-set'
import { useSource, workbench } from './workbench'

const calls = {
  useSource,
  designEqKernels,
  useCompared,

  /** With no stack, the filters of the source itself. */
  monitorFilters(stack: Stage[] | null, { directions, sampleRateHz }: MonitorFormat): MonitorFilters {
    const view = stack ? workbench().personal(stack).view : workbench().original
    return designMonitorFilters(view, directions, sampleRateHz)
  },

  focus(wanted: Stage[], direction: Direction, explained: number | null): FocusView {
    const { view, notices, stack } = workbench().personal(wanted)
    const insights = explained === null ? [] : workbench().explain(stack, explained, direction)
    const focus = focusOf(workbench().original, view, direction)
    return {
      ...focus,
      compared: comparedFocus(workbench().original, view, focus),
      stageNotices: notices,
      insights,
    }
  },
}

export type FilterWorkerCalls = typeof calls

if (parentPort) openChannel(parentPort, calls)
