import type { OpenedProject } from '../../shared/project/migrations'
import type { Services } from '../shell/services'

const VERSION_1_DEFAULT_BUFFER = 768

/**
 * Puts a project in the document. The machine's settings stay as they are, but a version 1 project's EQ joins the
 * named ones. At the first launch after version 1, the project that was open still holds this machine's own monitor.
 */
export function openProject(
  { document, settings, notices }: Pick<Services, 'document' | 'settings' | 'notices'>,
  { project, machine }: OpenedProject,
  path: string | null,
  { unsaved = false, atLaunch = false } = {},
): void {
  document.open(project, path, { unsaved })
  const { headphoneEq, ...monitor } = machine ?? {}
  // Version 1 stored its default buffer like one that was chosen.
  if (monitor.bufferFrames === VERSION_1_DEFAULT_BUFFER) delete monitor.bufferFrames
  if (machine && atLaunch && settings.upgraded) settings.changeMonitor(monitor).catch(notices.report)
  if (!headphoneEq) return
  const { headphoneEqs, name } = settings.withHeadphoneEq(headphoneEq.eq)
  if (headphoneEqs === settings.values.headphoneEqs) return
  const isFirst = headphoneEqs.length === 1
  const chosen = isFirst ? { name, enabled: headphoneEq.enabled } : settings.values.headphoneEq
  settings.change({ headphoneEqs, headphoneEq: chosen }).catch(notices.report)
  const state =
    isFirst && headphoneEq.enabled
      ? 'It is switched on, since there was none.'
      : 'What you hear is unchanged.'
  notices.post(
    'warning',
    `This project's headphone EQ, ${name}, is now one of this computer's EQs. ${state}`,
    () => settings.values.headphoneEq === chosen,
  )
}
