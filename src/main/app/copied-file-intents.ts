import { readEqFile } from '../files/eq-file'
import { EQ_FILE, STAGE_FILES, withStageFile } from '../files/stage-files'
import { askFileToOpen } from './dialogs'
import type { IntentHandlers } from './ipc'
import type { ProjectDocument } from './project-document'

/** Files whose content is copied into the project. One that cannot be read changes nothing. */
export function copiedFileIntents(
  document: ProjectDocument,
): Pick<IntentHandlers, 'loadStageFile' | 'loadHeadphoneEq'> {
  return {
    async loadStageFile({ index }): Promise<void> {
      const stage = document.project.stack.at(index)
      const file = stage && STAGE_FILES[stage.type]
      const path = file && (await askFileToOpen(file.title, file.filter))
      if (!stage || !path) return
      const loaded = await withStageFile(stage, path)
      document.edit({ stack: document.project.stack.map((old) => (old === stage ? loaded : old)) })
    },
    async loadHeadphoneEq(): Promise<void> {
      const path = await askFileToOpen(EQ_FILE.title, EQ_FILE.filter)
      if (!path) return
      const headphoneEq = { enabled: true, eq: await readEqFile(path) }
      document.adjust({ monitor: { ...document.project.monitor, headphoneEq } })
    },
  }
}
