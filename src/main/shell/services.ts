import { join } from 'node:path'
import { Playback } from '../audio/client/playback'
import type { ForkHost } from '../audio/protocol'
import { Activities } from '../state/activity'
import { ProjectDocument } from '../state/document'
import { HeadphoneEqs } from '../state/headphone-eqs'
import { JobList } from '../state/job-list'
import { Notices } from '../state/notices'
import { Settings } from '../state/settings'
import { SourceLoader } from '../state/source'
import { type SpawnWorkers, startWorkers, type Workers } from '../workers/workers'
import type * as Dialogs from './dialogs'
import { withLastFolders } from './last-folders'
import type { MicrophoneAccess } from './microphone'

/** All that main needs of Electron and of the bundler. */
export interface Platform {
  /** The folder for this user's settings and recovery files. */
  readonly userFolder: string
  readonly dialogs: typeof Dialogs
  readonly forkHost: ForkHost
  readonly spawn: SpawnWorkers
  readonly askForMicrophone: () => Promise<MicrophoneAccess>
}

/** What every feature may use. */
export interface Services extends Workers, Pick<Platform, 'userFolder' | 'dialogs' | 'askForMicrophone'> {
  settings: Settings
  headphoneEqs: HeadphoneEqs
  document: ProjectDocument
  source: SourceLoader
  activities: Activities
  playback: Playback
  notices: Notices
  jobs: JobList
}

export function startServices({
  userFolder,
  dialogs,
  forkHost,
  spawn,
  askForMicrophone,
}: Platform): Services {
  const workers = startWorkers(spawn)
  const [document, notices, jobs] = [new ProjectDocument(), new Notices(), new JobList()]
  const settings = new Settings(join(userFolder, 'settings.json'))
  return {
    ...workers,
    userFolder,
    dialogs: withLastFolders(dialogs, settings, notices),
    askForMicrophone,
    document,
    notices,
    jobs,
    settings,
    headphoneEqs: new HeadphoneEqs(settings),
    source: new SourceLoader({ ...workers, document, jobs }),
    activities: new Activities(notices),
    playback: new Playback(forkHost, notices),
  }
}
