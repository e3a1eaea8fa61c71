/** The thread for everything slow. Long calls pause between steps, so that they take turns and can be cancelled. */
import { parentPort } from 'node:worker_threads'
import type { HrtfView } from '../../shared/hrtf/hrtf-set'
import { mapFrequenciesHz, mapsOf } from '../../shared/hrtf/plot-data'
import type { MapsView, SetMaps } from '../../shared/ipc/views'
import type { Readout } from '../../shared/quality/readout'
import type { Stage } from '../../shared/stages/stage-list'
import type { ExportSettings } from '../../shared/hrtf/export-targets'
import { exportSet, type ExportSummary } from '../files/export/export-set'
import { readEqFile } from '../files/eq/eq-file'
import { loadSource, openSource } from '../files/source-file'
import { arrayCalls } from './array-calls'
import { bounceCalls } from './bounce-calls'
import { openChannel } from './channel'
import { comparedMaps, useCompared } from './compared-set'
import { listenerCalls } from './listener-calls'
import { fitCalls } from './fit-calls'
import { sceneCalls } from './scene-calls'
import { testCalls } from './test-calls'
import { reporterFor, throwIfCancelled, type Ticket } from './ticket'
import { turnCalls } from './turn-calls'
import { followPartialReadouts, qualityCalls } from './quality-calls'
import { roomCalls } from './room-calls'
import { useSource, workbench } from './workbench'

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
    const bench = workbench()
    const frequenciesHz = mapFrequenciesHz(bench.original.sampleRateHz)
    const original = originalMaps.get(bench.original) ?? mapsOf(bench.original, frequenciesHz)
    originalMaps.set(bench.original, original)
    const { view } = bench.personal(stack)
    const compared = comparedMaps(bench.original, view, frequenciesHz)
    return { frequenciesHz, original, personal: mapsOf(view, frequenciesHz), compared }
  },

  exportSet(path: string, stack: Stage[], settings: ExportSettings, ticket: Ticket): Promise<ExportSummary> {
    return exportSet(path, workbench().set, stack, settings, { report: reporterFor(ticket) })
  },
}

export type JobWorkerCalls = typeof calls

if (parentPort) {
  const main = openChannel<JobWorkerEvents, object>(parentPort, calls)
  followPartialReadouts((run, readout) => void main.onPartialReadout.asEvent(run, readout))
}
