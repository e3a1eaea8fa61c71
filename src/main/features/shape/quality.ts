import { cancel, Cancelled, newTicket } from '../../workers/ticket'
import { describeFailure } from '../../state/notices'
import type { Services } from '../../shell/services'
import { gradedRoomOf } from '../../../shared/render/room/settings'
import type { SourceKeeper } from '../../state/source'
import { changesGrades } from './graded-edits'

/** Longer than the gap between two steps of a drag, so that grading leaves the processor to the sound. */
const REST_MS = 100
/** An edit after this long a calm is not part of a drag, and waits only for the loudspeakers' filters. */
const CALM_MS = 250
const FILTERS_FIRST_MS = 40

/** Grades the stack again after every edit. A grade of an older stack is never shown as the present one. */
export function feedQuality({ board, document, jobWorker, jobEvents }: Services, source: SourceKeeper): void {
  let run = 0
  let ticket = newTicket()
  let lastEditMs = -Infinity
  let timer: NodeJS.Timeout | undefined

  async function grade(): Promise<void> {
    const started = run
    const { stack, quality, room } = document.project
    try {
      const readout = await jobWorker.calls.grade(started, stack, quality, ticket, gradedRoomOf(room))
      if (started === run) board.show('quality', { status: 'done', readout, reason: null })
    } catch (error) {
      if (started === run && !(error instanceof Cancelled))
        board.show('quality', { status: 'failed', readout: null, reason: describeFailure(error) })
    }
  }

  function restart(): void {
    run++
    cancel(ticket)
    ticket = newTicket()
    clearTimeout(timer)
    const status = source.loaded ? 'grading' : 'waiting'
    if (board.all.quality.status !== status || board.all.quality.readout)
      board.show('quality', { status, readout: null, reason: null })
    const restMs = performance.now() - lastEditMs > CALM_MS ? FILTERS_FIRST_MS : REST_MS
    lastEditMs = performance.now()
    if (source.loaded) timer = setTimeout(() => void grade(), restMs)
  }

  jobEvents.on('partialReadout', (of, readout) => {
    if (of === run) board.show('quality', { status: 'grading', readout, reason: null })
  })
  source.onChange(restart)
  document.onChange((before) => {
    if (changesGrades(before, document.project)) restart()
  })
}
