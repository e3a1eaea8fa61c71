import { basename } from 'node:path'
import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { checkStage } from '../../../shared/stages/stack/stage-text'
import { EQ_FILE, STAGE_FILES, withStageFile } from '../../files/stage-files'
import { askFileToOpen } from '../../shell/dialogs'
import type { IntentHandlers } from '../../shell/ipc'
import type { Services } from '../../shell/services'

/** Files whose content is copied into the project. One that cannot be read changes nothing. */
export function copiedFileIntents({
  document,
  jobs,
  jobWorker,
}: Services): Pick<IntentHandlers, 'loadStageFile' | 'loadHeadphoneEq'> {
  const readEq = (path: string): Promise<HeadphoneEq> =>
    jobs.run(`Reading ${basename(path)}`, () => jobWorker.calls.readEqFile(path))
  return {
    async loadStageFile({ index }): Promise<void> {
      const stage = document.project.stack.at(index)
      const file = stage && STAGE_FILES[stage.type]
      const path = file && (await askFileToOpen(file.title, file.filter))
      if (!stage || !path) return
      const loaded =
        file === EQ_FILE ? checkStage({ ...stage, eq: await readEq(path) }) : await withStageFile(stage, path)
      document.edit({ stack: document.project.stack.map((old) => (old === stage ? loaded : old)) })
    },
    async loadHeadphoneEq(): Promise<void> {
      const path = await askFileToOpen(EQ_FILE.title, EQ_FILE.filter)
      if (!path) return
      const headphoneEq = { enabled: true, eq: await readEq(path) }
      document.adjust({ monitor: { ...document.project.monitor, headphoneEq } })
    },
  }
}
