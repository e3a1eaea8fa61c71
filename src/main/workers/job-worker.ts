/** The thread for everything slow. Long calls pause between steps, so that they take turns and can be cancelled. */
import { parentPort } from 'node:worker_threads'
import type { HrtfView } from '../../shared/hrtf/hrtf-set'
import { mapFrequenciesHz, mapsOf } from '../../shared/hrtf/plot-data'
import type { MapsView, SetMaps } from '../../shared/ipc/views'
import type { Readout } from '../../shared/quality/readout'
import type { Stage } from '../../shared/stages/stack/stage-list'
import type { ExportSettings } from '../../shared/hrtf/export-targets'
import { exportSet, type ExportSummary } from '../files/export/export-set'
import { readEqFile } from '../files/eq/eq-file'
import { loadSource, openSource } from '../files/source-file'
import { arrayCalls } from '../features/array/array-calls'
import { bounceCalls } from '../features/export/export-calls'
import { openChannel } from './channel'
import { comparedMaps, useCompared } from '../features/shape/compared-set'
import { listenerCalls } from '../features/fit/listener-calls'
import { fitCalls } from '../features/fit/fit-calls'
import { sceneCalls } from '../features/scene/scene-calls'
import { testCalls } from '../features/listening/test-calls'
import { reporterFor, throwIfCancelled, type Ticket } from './ticket'
import { turnCalls } from '../features/monitor/turn-calls'
import { followPartialReadouts, qualityCalls } from '../features/shape/quality-calls'
import { roomCalls } from '../features/monitor/room-calls'
import { useSource, sourceSet } from './source-set'

export interface JobWorkerEvents {
  /** The cells finished so far, for the `grade` call with this number. */
  onPartialReadout(run: number, readout: Readout): void
}

const originalMaps = new WeakMap<HrtfView, SetMaps>()

const calls = {
  useSource,
  useCompared,
  ...arrayCalls,
  ...bounceCalls,
  ...listenerCalls,
  openSource,
  loadSource,
  readEqFile,
  ...sceneCalls,
  ...testCalls,
  ...turnCalls,
  ...fitCalls,
  ...qualityCalls,
  ...roomCalls,

  maps(stack: Stage[], ticket: Ticket): MapsView {
    throwIfCancelled(ticket)
    const set = sourceSet()
    const frequenciesHz = mapFrequenciesHz(set.original.sampleRateHz)
    const original = originalMaps.get(set.original) ?? mapsOf(set.original, frequenciesHz)
    originalMaps.set(set.original, original)
    const { view } = set.personal(stack)
    const compared = comparedMaps(set.original, view, frequenciesHz)
    return { frequenciesHz, original, personal: mapsOf(view, frequenciesHz), compared }
  },

  exportSet(path: string, stack: Stage[], settings: ExportSettings, ticket: Ticket): Promise<ExportSummary> {
    return exportSet(path, sourceSet().set, stack, settings, { report: reporterFor(ticket) })
  },
}

export type JobWorkerCalls = typeof calls

if (parentPort) {
  const main = openChannel<JobWorkerEvents, object>(parentPort, calls)
  followPartialReadouts((run, readout) => void main.onPartialReadout.asEvent(run, readout))
}
