import { existsSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { readProject } from '../../files/project-file'
import type { Services } from '../../shell/services'
import { follow } from '../../state/follow'
import { describeFailure } from '../../state/notices'
import { openProject } from '../../state/open-project'

/** Opens the last project if `reopen`, and from then on notes which that is. */
export function carryOver(
  services: Pick<Services, 'document' | 'settings' | 'notices'>,
  reopen: boolean,
): void {
  const { document, settings, notices } = services
  const { lastProject } = settings.values
  const note = (path: string | null): void =>
    void settings.change({ lastProject: path }).catch(notices.report)
  follow(
    () => document.path,
    (path) => path && path !== settings.values.lastProject && note(path),
  )
  if (!reopen || !lastProject) return
  try {
    openProject(services, readProject(lastProject), lastProject, { atLaunch: true })
  } catch (error) {
    const text = existsSync(lastProject)
      ? `Your last project was not reopened, so this is a new one. ${describeFailure(error)}`
      : `${basename(lastProject)} is no longer in ${dirname(lastProject)}, so this is a new project. If it has moved, use File > Open project.`
    notices.post('warning', text, () => document.path === null)
    note(null)
  }
}
