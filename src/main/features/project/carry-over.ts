import { existsSync } from 'node:fs'
import { basename, dirname } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { type MonitorSettings, newProject } from '../../../shared/project/project'
import { readProject } from '../../files/project-file'
import { describeFailure } from '../../state/notices'
import type { Services } from '../../shell/services'
import type { SettingValues } from '../../state/settings'

/** The volume is not among them, so a new project never starts loud. */
function headphonesOf({ deviceName, outputPair, headphoneEq }: MonitorSettings): SettingValues['headphones'] {
  return { deviceName, ...(outputPair && { outputPair }), ...(headphoneEq && { headphoneEq }) }
}

/**
 * Opens what a launch starts with: the last project if `reopen`, or else a new one with the last headphones.
 * From then on it notes both for the next launch.
 */
export async function carryOver(
  { document, settings, notices }: Pick<Services, 'document' | 'settings' | 'notices'>,
  reopen: boolean,
): Promise<void> {
  const { lastProject, headphones } = settings.values
  const fresh = newProject()
  document.open({ ...fresh, monitor: { ...fresh.monitor, ...headphones } }, null)

  document.onChange(() => {
    const { values } = settings
    const now = {
      lastProject: document.path ?? values.lastProject,
      headphones: headphonesOf(document.project.monitor),
    }
    if (now.lastProject !== values.lastProject || !isDeepStrictEqual(now.headphones, values.headphones))
      settings.change(now).catch(notices.report)
  })

  if (!reopen || !lastProject) return
  try {
    document.open(await readProject(lastProject), lastProject)
  } catch (error) {
    const text = existsSync(lastProject)
      ? `Your last project was not reopened, so this is a new one. ${describeFailure(error)}`
      : `${basename(lastProject)} is no longer in ${dirname(lastProject)}, so this is a new project. If it has moved, use File > Open project.`
    notices.post('warning', text)
    await settings.change({ lastProject: null })
  }
}
