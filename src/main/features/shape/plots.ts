import { basename } from 'node:path'
import type { Direction } from '../../../shared/hrtf/direction'
import type { NamedSet } from './compared-set'
import { cancel, newTicket } from '../../workers/ticket'
import { askFileToOpen, SOURCE_FILES } from '../../shell/dialogs'
import type { IntentHandlers } from '../../shell/ipc'
import { newestOnly } from '../../state/newest-only'
import type { Services } from '../../shell/services'
import type { SourceKeeper } from '../../state/source'

/** Whole planes wait for the hand to rest this long. The first grade goes before them. */
const MAPS_REST_MS = 180

/** Keeps the plots' views up to date. */
export function feedPlots(
  services: Services,
  source: SourceKeeper,
): Pick<IntentHandlers, 'setFocus' | 'explainStage' | 'compare' | 'stopComparing'> {
  const { board, document, filterWorker, jobWorker, jobs, notices } = services
  let direction: Direction = { azimuthDeg: 30, elevationDeg: 0 }
  let explained: number | null = null
  let comparisons = 0
  let shownComparison: NamedSet | null = null
  let mapsTicket = newTicket()
  let mapsTimer: NodeJS.Timeout | undefined

  const updateFocus = newestOnly(async () => {
    const { loaded } = source
    const focus = loaded && (await filterWorker.calls.focus(document.project.stack, direction, explained))
    if (loaded === source.loaded) board.show('focus', focus)
  }, notices.report)

  async function updateMaps(): Promise<void> {
    const { loaded } = source
    const comparison = shownComparison
    const maps = loaded && (await jobWorker.calls.maps(document.project.stack, mapsTicket))
    if (loaded === source.loaded && comparison === shownComparison) board.show('maps', maps)
  }

  function update(): void {
    updateFocus()
    cancel(mapsTicket)
    mapsTicket = newTicket()
    clearTimeout(mapsTimer)
    mapsTimer = setTimeout(() => void updateMaps().catch(notices.report), MAPS_REST_MS)
  }

  services.jobEvents.on('settled', updateFocus)
  source.onChange(() => {
    board.show('maps', null)
    update()
  })
  document.onChange((before) => {
    if (document.project.stack !== before.stack) update()
  })

  function compareWith(other: NamedSet | null): void {
    shownComparison = other
    filterWorker.useCompared(other)
    jobWorker.useCompared(other)
    const { maps } = board.all
    if (maps) board.show('maps', { ...maps, compared: undefined })
    update()
  }

  return {
    async compare(): Promise<void> {
      const path = await askFileToOpen('Compare with', SOURCE_FILES)
      if (!path) return
      const comparison = ++comparisons
      const { name, set } = await jobs.run(`Reading ${basename(path)}`, () =>
        jobWorker.calls.openSource(path),
      )
      if (comparison === comparisons) compareWith({ name, set })
    },
    stopComparing(): void {
      comparisons++
      compareWith(null)
    },
    explainStage({ index }): void {
      explained = index
      updateFocus()
    },
    setFocus(chosen): void {
      direction = chosen
      updateFocus()
    },
  }
}
