import { basename } from 'node:path'
import { formatCsv } from '../../../shared/csv'
import type { PlotColumn } from '../../../shared/ipc/saved-plot'
import { writeAtomically } from '../../files/disk/atomic-write'
import { fileNameOf } from '../../files/file-kinds'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'

const FILTERS = {
  png: { name: 'PNG images', extensions: ['png'] },
  csv: { name: 'CSV tables', extensions: ['csv'] },
}

function csvOf(columns: readonly PlotColumn[]): string {
  const length = Math.max(...columns.map(({ values }) => values.length))
  const rows = Array.from({ length }, (_, row) => columns.map(({ values }) => values[row] ?? null))
  return formatCsv([columns.map(({ heading }) => heading), ...rows])
}

export function savePlotIntent({ notices, dialogs }: Services): Pick<IntentHandlers, 'savePlot'> {
  return {
    async savePlot(plot): Promise<void> {
      const suggested = `${fileNameOf(plot.title)}.${plot.format}`
      const path = await dialogs.askFileToSave('Save plot', FILTERS[plot.format], suggested)
      if (!path) return
      await writeAtomically(
        path,
        plot.format === 'png' ? Buffer.from(plot.base64, 'base64') : csvOf(plot.columns),
      )
      notices.post('success', `Saved ${basename(path)}.`)
    },
  }
}
