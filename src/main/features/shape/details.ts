import type { DetailsView } from '../../../shared/ipc/views'
import { CLIP_NAMES, STANDARD_DIRECTIONS } from '../../../shared/quality/readout'
import { cancel, Cancelled, newTicket } from '../../workers/ticket'
import type { IntentHandlers } from '../../shell/ipc'
import { describeFailure } from '../../state/notices'
import type { Services } from '../../shell/services'
import { gradedRoomOf } from '../../../shared/render/room/settings'
import type { SourceKeeper } from '../../state/source'
import { changesGrades } from './graded-edits'

/** After an edit, the first grades of the table go first. */
const REST_MS = 300

/** Explains the chosen cell, and again after every edit. It closes when the cell leaves the table. */
export function feedDetails(
  { board, document, jobWorker }: Services,
  source: SourceKeeper,
): Pick<IntentHandlers, 'showDetails'> {
  let ticket = newTicket()
  let timer: NodeJS.Timeout | undefined

  async function explain(cell: DetailsView['cell']): Promise<void> {
    const started = ticket
    const { stack, quality, room } = document.project
    try {
      const details = await jobWorker.calls.explainCell(
        stack,
        cell,
        quality.version,
        ticket,
        gradedRoomOf(room),
      )
      if (started === ticket) board.show('details', { cell, busy: false, details, reason: null })
    } catch (error) {
      if (started === ticket && !(error instanceof Cancelled))
        board.show('details', { cell, busy: false, details: null, reason: describeFailure(error) })
    }
  }

  function isInTable({ clip, direction }: DetailsView['cell']): boolean {
    const { clips, directions } = document.project.quality
    return (
      (clips ?? CLIP_NAMES).some((name) => name === clip) &&
      (directions ?? STANDARD_DIRECTIONS).some(
        (each) => each.azimuthDeg === direction.azimuthDeg && each.elevationDeg === direction.elevationDeg,
      )
    )
  }

  function restart(cell: DetailsView['cell'] | null, restMs: number): void {
    cancel(ticket)
    ticket = newTicket()
    clearTimeout(timer)
    if (!cell || !isInTable(cell)) return board.show('details', null)
    const shown = board.all.details
    if (shown?.cell !== cell || !shown.busy)
      board.show('details', { cell, busy: true, details: shown?.details ?? null, reason: null })
    if (source.loaded) timer = setTimeout(() => void explain(cell), restMs)
  }

  function refresh(): void {
    if (board.all.details) restart(board.all.details.cell, REST_MS)
  }

  source.onChange(refresh)
  document.onChange((before) => {
    if (changesGrades(before, document.project)) refresh()
  })
  return { showDetails: ({ cell }) => restart(cell, 0) }
}
