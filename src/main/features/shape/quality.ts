import type { Direction } from '../../../shared/hrtf/direction'
import type { QualitySettings } from '../../../shared/project/project'
import { gradedDirections } from '../../../shared/quality/directions'
import type { Readout } from '../../../shared/quality/readout'
import { gradedRoomOf, type RoomSettings } from '../../../shared/render/room/settings'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import type { LoadedSource } from '../../files/sets/source-file'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { derive } from '../../state/derive'

/** Longer than the gap between two steps of a drag, so that grading leaves the processor to the sound. */
const DEBOUNCE_MS = 100
/** An edit after this long a calm is not part of a drag, and waits only for the loudspeakers' filters. */
const CALM_MS = 250
const FILTERS_FIRST_MS = 40

export interface Graded {
  readonly source: LoadedSource
  readonly stack: Stage[]
  readonly settings: QualitySettings
  readonly room: RoomSettings | null
}

/** All that a grade depends on. */
export function gradedIn(services: Services): Graded | null {
  const { stack, room } = services.document.project
  const source = services.source.loaded
  return source && { source, stack, settings: gradedCellsIn(services), room: gradedRoomOf(room) }
}

export function gradedCellsIn({
  document: { project },
  activities,
}: Services): QualitySettings & { directions: Direction[] } {
  const layout = activities.programme.view?.sourceLayout
  return { ...project.quality, directions: gradedDirections(project, project.stack, layout) }
}

/** Grades the stack again after every edit. A stale grade is never shown as the present one. */
export function qualityFeature(services: Services): Feature<never, 'quality'> {
  const { jobWorker, jobEvents } = services
  let latest: { run: number; offer?: (readout: Readout) => void } = { run: 0 }
  jobEvents.on('partialReadout', (run, readout) => run === latest.run && latest.offer?.(readout))
  const grade = derive<Graded, Readout | null>({
    priority: 'visible',
    debounceMs: ({ calmMs }) => (calmMs > CALM_MS ? FILTERS_FIRST_MS : DEBOUNCE_MS),
    // At launch the sound goes first.
    inputs: () => (services.playback.hasLaunched.value ? gradedIn(services) : null),
    run({ stack, settings, room }, ticket, { offer }) {
      latest = { run: latest.run + 1, offer }
      return jobWorker.calls.grade(latest.run, stack, settings, ticket, room)
    },
  })
  const statuses = { idle: 'waiting', working: 'grading', done: 'done', failed: 'failed' } as const
  return {
    intents: {},
    views: {
      quality: () => ({ status: statuses[grade.status], readout: grade.value, reason: grade.problem }),
    },
  }
}
