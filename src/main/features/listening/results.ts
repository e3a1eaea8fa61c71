import { basename, dirname, join } from 'node:path'
import type { resultIntentSchemas } from '../../../shared/ipc/result-intents'
import { canPool } from '../../../shared/listening/pooling'
import { reportHtml } from '../../../shared/listening/report/report'
import type { Run } from '../../../shared/listening/run'
import { trialsCsv } from '../../../shared/listening/trials-csv'
import { Refusal } from '../../../shared/refusal'
import { writeAtomically } from '../../files/disk/atomic-write'
import { fileNameOf } from '../../files/file-kinds'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'

const KINDS = {
  trials: { name: 'CSV tables', extensions: ['csv'] },
  report: { name: 'HTML pages', extensions: ['html', 'htm'] },
}

/** Takes finished runs out of the project: to a file, or for good. */
export function resultIntents({
  dialogs,
  document,
  notices,
}: Services): Pick<IntentHandlers, keyof typeof resultIntentSchemas> {
  let lastFolder: string | undefined

  function runsOf(ids: readonly string[]): Run[] {
    const runs = document.project.listening.filter(({ id }) => ids.includes(id))
    if (runs.length < new Set(ids).size) throw new Refusal('That run is no longer in the project.')
    if (!runs.every((run) => canPool(run, runs[0])))
      throw new Refusal('These runs differ in conditions, sounds or positions, so they cannot be pooled.')
    return runs
  }

  async function write(
    kind: keyof typeof KINDS,
    runs: Run[],
    format: (runs: Run[]) => string,
  ): Promise<void> {
    const [{ protocol, listener, date }] = runs
    const name = fileNameOf(
      `${protocol.title} ${runs.length > 1 ? 'pooled' : `${listener} ${date.slice(0, 10)}`}`,
    )
    const folder = lastFolder ?? (document.path ? dirname(document.path) : '')
    const suggested = join(folder, `${name}-${kind}.${KINDS[kind].extensions[0]}`)
    const path = await dialogs.askFileToSave(`Export ${kind}`, KINDS[kind], suggested)
    if (!path) return
    await writeAtomically(path, format(runs))
    lastFolder = dirname(path)
    notices.post('success', `Exported ${basename(path)}.`)
  }

  return {
    exportTrials: ({ ids }) => write('trials', runsOf(ids), trialsCsv),
    exportReport: ({ ids, budgetOdg, pair }) =>
      write('report', runsOf(ids), (runs) => reportHtml(runs, budgetOdg, pair)),
    async deleteRun({ id }): Promise<void> {
      const [run] = runsOf([id])
      const question = `Delete this run of ${run.protocol.title} and its answers? Undo cannot bring it back.`
      if (await dialogs.confirm(question, 'Delete'))
        document.adjust({ listening: document.project.listening.filter((other) => other !== run) })
    },
  }
}
