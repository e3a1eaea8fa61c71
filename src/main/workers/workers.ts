import { EventEmitter } from 'node:events'
import type { Worker } from 'node:worker_threads'
import type { Readout } from '../../shared/quality/readout'
import type { ExportWorkerCalls } from './export-worker'
import type { FilterWorkerCalls } from './filter-worker'
import type { JobWorkerCalls, JobWorkerEvents } from './job-worker'
import { WorkerLink } from './worker-link'

export type SpawnWorkers = Record<'filters' | 'jobs' | 'exports', () => Worker>

export interface Workers {
  filterWorker: WorkerLink<FilterWorkerCalls>
  jobWorker: WorkerLink<JobWorkerCalls, JobWorkerEvents>
  exportWorker: WorkerLink<ExportWorkerCalls>
  jobEvents: EventEmitter<{ partialReadout: [run: number, readout: Readout] }>
}

export function startWorkers(spawn: SpawnWorkers): Workers {
  const jobEvents: Workers['jobEvents'] = new EventEmitter()
  const onPartialReadout = (run: number, readout: Readout): void =>
    void jobEvents.emit('partialReadout', run, readout)
  return {
    jobEvents,
    jobWorker: new WorkerLink(spawn.jobs, { onPartialReadout }),
    filterWorker: new WorkerLink(spawn.filters, {}),
    exportWorker: new WorkerLink(spawn.exports, {}, { onDemand: true }),
  }
}
