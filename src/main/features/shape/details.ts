import { shallowRef } from '@vue/reactivity'
import type { DetailsView } from '../../../shared/ipc/views'
import { CLIP_NAMES } from '../../../shared/quality/readout'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { always, derive } from '../../state/derive'
import { follow } from '../../state/follow'
import { gradedCellsIn, gradedIn } from './quality'

/** After an edit, the first grades of the table go first. */
const DEBOUNCE_MS = 300

type Cell = DetailsView['cell']

function isInTable(
  { clip, direction }: Cell,
  { clips, directions }: ReturnType<typeof gradedCellsIn>,
): boolean {
  return (
    (clips ?? CLIP_NAMES).some((name) => name === clip) &&
    directions.some(
      (each) => each.azimuthDeg === direction.azimuthDeg && each.elevationDeg === direction.elevationDeg,
    )
  )
}

/** Explains the chosen cell, and again after every edit. It closes when the cell leaves the table. */
export function detailsFeature(services: Services): Feature<'showDetails', 'details'> {
  const { jobWorker } = services
  const chosen = shallowRef<Cell | null>(null)
  follow(
    () => chosen.value !== null && !isInTable(chosen.value, gradedCellsIn(services)),
    (hasLeft) => hasLeft && (chosen.value = null),
    'visible',
  )
  const details = derive({
    priority: 'background',
    inputs() {
      const graded = gradedIn(services)
      return graded && chosen.value && { ...graded, cell: chosen.value }
    },
    debounceMs: ({ now, before }) => (now.cell === before?.cell ? DEBOUNCE_MS : 0),
    keep: always,
    run: ({ stack, cell, settings, room }, ticket) =>
      jobWorker.calls.explainCell(stack, cell, settings.version, ticket, room),
  })
  return {
    intents: { showDetails: ({ cell }) => void (chosen.value = cell) },
    views: {
      details() {
        const busy = details.status === 'working' || details.status === 'idle'
        return (
          chosen.value && {
            cell: chosen.value,
            busy,
            details: details.value,
            reason: busy ? null : details.problem,
          }
        )
      },
    },
  }
}
