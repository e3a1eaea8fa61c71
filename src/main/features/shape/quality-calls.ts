import { setImmediate as takeTurns } from 'node:timers/promises'
import type { DetailsView } from '../../../shared/ipc/views'
import type { QualitySettings } from '../../../shared/project/project'
import { type BudgetRequest, searchBudget } from '../../../shared/quality/budget'
import type { Budget } from '../../../shared/quality/budget-result'
import { type CellDetails, explainCell } from '../../../shared/quality/details'
import { Grader } from '../../../shared/quality/grader'
import type { Readout } from '../../../shared/quality/readout'
import { Refusal } from '../../../shared/refusal'
import type { RoomSettings } from '../../../shared/render/room/settings'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { loadProgrammeClips } from '../../files/programme/programme-clips'
import { openRoom } from '../../files/sets/room-file'
import { giveWay } from '../../workers/thread-priority'
import { sourceSet } from '../../workers/source-set'
import { reporterFor, runInTurns, throwIfCancelled, type Ticket } from '../../workers/ticket'

let grader: Grader | undefined

/** It caches the reference's patterns from one call to the next. */
function sharedGrader(): Grader {
  // Not sooner: a launch waits for this thread to read the first set.
  if (!grader) giveWay()
  return (grader ??= new Grader(loadProgrammeClips()))
}

type PartialReadoutListener = (run: number, readout: Readout) => void
let onPartialReadout: PartialReadoutListener = () => undefined

/** `listener` gets the cells finished so far, with the number of their `grade` call. */
export function followPartialReadouts(listener: PartialReadoutListener): void {
  onPartialReadout = listener
}

export const qualityCalls = {
  async grade(
    run: number,
    wanted: Stage[],
    quality: QualitySettings,
    ticket: Ticket,
    room: RoomSettings | null = null,
  ): Promise<Readout | null> {
    const settings = { ...quality, room: await openRoom(room) }
    throwIfCancelled(ticket)
    const { view: test, stack } = sourceSet().personal(wanted)
    const reference = sourceSet().reference(stack)
    let latest: Readout | null = null
    for (latest of sharedGrader().grade({ reference, test, stack, settings })) {
      onPartialReadout(run, latest)
      await takeTurns()
      throwIfCancelled(ticket)
    }
    return latest
  },

  async budget(
    request: Omit<BudgetRequest, 'source'>,
    ticket: Ticket,
    room: RoomSettings | null = null,
  ): Promise<Budget> {
    const settings = { ...request.settings, room: await openRoom(room) }
    const report = reporterFor(ticket)
    report(0)
    const { stack } = sourceSet().personal(request.stack)
    const search = searchBudget(sharedGrader(), { ...request, stack, settings, source: sourceSet().original })
    for (let step = search.next(); ; step = search.next()) {
      if (step.done) return step.value
      await takeTurns()
      report(step.value)
    }
  },

  async explainCell(
    wanted: Stage[],
    cell: DetailsView['cell'],
    version: QualitySettings['version'],
    ticket: Ticket,
    roomSettings: RoomSettings | null = null,
  ): Promise<CellDetails> {
    const room = await openRoom(roomSettings)
    const clip = loadProgrammeClips().find(({ name }) => name === cell.clip)
    if (!clip) throw new Refusal(`There is no clip named "${cell.clip}".`)
    const { stack } = sourceSet().personal(wanted)
    const steps = explainCell({
      source: sourceSet().original,
      stack,
      clip,
      direction: cell.direction,
      version,
      room,
    })
    return runInTurns(steps, ticket)
  },
}
