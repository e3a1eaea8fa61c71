import type { Project } from '../../../shared/project/project'
import { gradesAlike } from '../../../shared/render/room/settings'

/** Whether the project's grades may differ after an edit. */
export function changesGrades(before: Project, after: Project): boolean {
  return (
    before.stack !== after.stack || before.quality !== after.quality || !gradesAlike(before.room, after.room)
  )
}
