import { EventEmitter } from 'node:events'
import { join } from 'node:path'
import type { Worker } from 'node:worker_threads'
import type { Readout } from '../../shared/quality/readout'
import { Playback } from '../audio/client/playback'
import type { ForkHost } from '../audio/protocol'
import { Activities } from '../state/activity'
import { ProjectDocument } from '../state/document'
import { JobList } from '../state/job-list'
import { Notices } from '../state/notices'
import { Settings } from '../state/settings'
import { SourceLoader } from '../state/source'
import type { ExportWorkerCalls } from '../workers/export-worker'
import type { FilterWorkerCalls } from '../workers/filter-worker'
import type { JobWorkerCalls, JobWorkerEvents } from '../workers/job-worker'
import { WorkerLink } from '../workers/worker-link'
import type * as Dialogs from './dialogs'

/** All that main needs of Electron and of the bundler. */
export interface Platform {
  /** The folder for this user's settings and recovery files. */
  readonly userFolder: string
  readonly dialogs: typeof Dialogs
  readonly forkHost: ForkHost
  readonly spawn: Record<'filters' | 'jobs' | 'exports', () => Worker>
}

/** What every feature may use. */
export interface Services extends Pick<Platform, 'userFolder' | 'dialogs'> {
  settings: Settings
  document: ProjectDocument
  source: SourceLoader
  activities: Activities
  playback: Playback
  notices: Notices
  jobs: JobList
  filterWorker: WorkerLink<FilterWorkerCalls>
  jobWorker: WorkerLink<JobWorkerCalls, JobWorkerEvents>
  exportWorker: WorkerLink<ExportWorkerCalls>
  jobEvents: EventEmitter<{ partialReadout: [run: number, readout: Readout] }>
}

export function startServices({ userFolder, dialogs, forkHost, spawn }: Platform): Services {
  const jobEvents: Services['jobEvents'] = new EventEmitter()
  const onPartialReadout = (run: number, readout: Readout): void =>
    void jobEvents.emit('partialReadout', run, readout)
  const workers: Pick<Services, 'jobWorker' | 'filterWorker' | 'exportWorker'> = {
    jobWorker: new WorkerLink(spawn.jobs, { onPartialReadout }),
    filterWorker: new WorkerLink(spawn.filters, {}),
    exportWorker: new WorkerLink(spawn.exports, {}, { onDemand: true }),
  }
  const [document, notices, jobs] = [new ProjectDocument(), new Notices(), new JobList()]
  return {
    ...workers,
    userFolder,
    dialogs,
    document,
    notices,
    jobs,
    jobEvents,
    settings: new Settings(join(userFolder, 'settings.json')),
    source: new SourceLoader({ ...workers, document, jobs }),
    activities: new Activities(notices),
    playback: new Playback(forkHost, notices),
  }
}
