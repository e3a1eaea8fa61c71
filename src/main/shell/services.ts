import { EventEmitter } from 'node:events'
import { join } from 'node:path'
import type { Readout } from '../../shared/quality/readout'
import type { FilterWorkerCalls, FilterWorkerEvents } from '../workers/filter-worker'
import spawnFilterWorker from '../workers/filter-worker?nodeWorker'
import type { JobWorkerCalls, JobWorkerEvents } from '../workers/job-worker'
import spawnJobWorker from '../workers/job-worker?nodeWorker'
import { WorkerLink } from '../workers/worker-link'
import { firstViews } from './first-views'
import { JobList } from '../state/job-list'
import { Notices } from '../state/notices'
import { ProjectDocument } from '../state/document'
import { Settings } from '../state/settings'
import { ViewBoard } from './view-board'

/** What every part of main may use. */
export interface Services {
  /** The folder for this user's settings and recovery files. */
  userFolder: string
  settings: Settings
  document: ProjectDocument
  board: ViewBoard
  notices: Notices
  jobs: JobList
  filterWorker: WorkerLink<FilterWorkerCalls, FilterWorkerEvents>
  jobWorker: WorkerLink<JobWorkerCalls, JobWorkerEvents>
  jobEvents: EventEmitter<{ partialReadout: [run: number, readout: Readout]; settled: [] }>
}

export function startServices(userFolder: string): Services {
  const jobEvents: Services['jobEvents'] = new EventEmitter()
  const jobWorker: Services['jobWorker'] = new WorkerLink(() => spawnJobWorker({}), {
    onPartialReadout: (run: number, readout: Readout): void =>
      void jobEvents.emit('partialReadout', run, readout),
  })
  const filterWorker: Services['filterWorker'] = new WorkerLink(() => spawnFilterWorker({}), {
    onSettled: (): void => void jobEvents.emit('settled'),
  })

  const settings = new Settings(join(userFolder, 'settings.json'))
  const document = new ProjectDocument()
  const board = new ViewBoard(firstViews(document.view, { theme: settings.values.theme }))
  document.onChange(() => board.show('document', document.view))
  settings.onChange(() => board.show('preferences', { theme: settings.values.theme }))

  const [notices, jobs] = [new Notices(board), new JobList(board)]
  return { userFolder, settings, document, board, notices, jobs, filterWorker, jobWorker, jobEvents }
}
