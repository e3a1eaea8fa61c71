/** The thread for slow work that is heard or seen. Long calls pause between steps, so that they take turns and can be cancelled. */
import { type MessagePort, parentPort } from 'node:worker_threads'
import type { HrtfView } from '../../shared/hrtf/hrtf-set'
import { mapFrequenciesHz, mapsOf } from '../../shared/hrtf/plot-data'
import type { MapsView, SetMaps } from '../../shared/ipc/views'
import type { Readout } from '../../shared/quality/readout'
import type { Stage } from '../../shared/stages/stack/stage-list'
import { arrayCalls } from '../features/array/array-calls'
import { fitCalls } from '../features/fit/fit-calls'
import { listenerCalls } from '../features/fit/listener-calls'
import { testFileCalls } from '../features/listening/file-calls'
import { testCalls } from '../features/listening/test-calls'
import { resultCalls } from '../features/measure/result-calls'
import { takeCalls } from '../features/measure/take-calls'
import { monitorCalls } from '../features/monitor/monitor-calls'
import { sceneCalls } from '../features/scene/scene-calls'
import { setCalls } from '../features/sets/set-calls'
import { comparedMaps, useCompared } from '../features/shape/compared-set'
import { followPartialReadouts, qualityCalls } from '../features/shape/quality-calls'
import { readEqFile } from '../files/eq/eq-file'
import { loadSource, openSource } from '../files/sets/source-file'
import { openChannel } from './channel'
import { sourceSet, useSource } from './source-set'
import { throwIfCancelled, type Ticket } from './ticket'

export interface JobWorkerEvents {
  /** The cells finished so far, for the `grade` call with this number. */
  onPartialReadout(run: number, readout: Readout): void
}

const originalMaps = new WeakMap<HrtfView, SetMaps>()

const calls = {
  useSource,
  useCompared,
  ...arrayCalls,
  ...listenerCalls,
  openSource,
  loadSource,
  readEqFile,
  ...sceneCalls,
  ...testCalls,
  ...testFileCalls,
  ...fitCalls,
  ...takeCalls,
  ...resultCalls,
  ...qualityCalls,
  ...monitorCalls,
  ...setCalls,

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
}

export type JobWorkerCalls = typeof calls

export function serveJobs(port: MessagePort): void {
  const main = openChannel<JobWorkerEvents, object>(port, calls)
  followPartialReadouts((run, readout) => void main.onPartialReadout.asEvent(run, readout))
}

if (parentPort) serveJobs(parentPort)
