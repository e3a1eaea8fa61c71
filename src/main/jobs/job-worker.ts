/** The thread for everything slow. Long calls pause between steps, so that they take turns and can be cancelled. */
import { constants, getPriority, setPriority } from 'node:os'
import { setImmediate as takeTurns } from 'node:timers/promises'
import { parentPort } from 'node:worker_threads'
import type { HrtfView } from '../../shared/hrtf/hrtf-set'
import { mapFrequenciesHz, mapsOf } from '../../shared/hrtf/plot-data'
import type { DetailsView, MapsView, SetMaps } from '../../shared/ipc/views'
import type { QualitySettings } from '../../shared/project/project'
import { type BudgetRequest, searchBudget } from '../../shared/quality/budget'
import type { Budget } from '../../shared/quality/budget-result'
import { type CellDetails, explainCell } from '../../shared/quality/details'
import { Grader } from '../../shared/quality/grader'
import type { Readout } from '../../shared/quality/readout'
import { Refusal } from '../../shared/refusal'
import type { Stage } from '../../shared/stages/stage-list'
import type { ExportSettings } from '../../shared/hrtf/export-targets'
import { exportSet, type ExportSummary } from '../files/export-set'
import { loadProgrammeClips } from '../files/programme-clips'
import { readEqFile } from '../files/eq-file'
import { loadSource, openSource } from '../files/source-file'
import { arrayJobs } from './array-jobs'
import { bounceCalls } from './bounce-calls'
import { openChannel } from './channel'
import { comparedMaps, useCompared } from './compared-set'
import { listenerCalls } from './listener-calls'
import { fitCalls } from './fit-calls'
import { sceneCalls } from './scene-calls'
import { testCalls } from './test-calls'
import { reporterFor, throwIfCancelled, type Ticket } from './ticket'
import { turnCalls } from './turn-calls'
import type { RoomSettings } from '../../shared/rendering/room/settings'
import { openRoom } from '../files/room-file'
import { roomCalls } from './room-calls'
import { useSource, workbench } from './workbench'

export interface JobWorkerEvents {
  /** The cells finished so far, for the `grade` call with this number. */
  onPartialReadout(run: number, readout: Readout): void
}

/** Leaves the processor to the hand and the sound. Only Linux has a priority for each thread that Node can set. */
function giveWay(): void {
  if (process.platform !== 'linux' || !parentPort) return
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL))
  } catch {
    // A sandbox may forbid it. The work is the same at any priority.
  }
}

let grader: Grader | undefined
const originalMaps = new WeakMap<HrtfView, SetMaps>()

const calls = {
  useSource,
  useCompared,
  ...arrayJobs,
  ...bounceCalls,
  ...listenerCalls,
  openSource,
  loadSource,
  readEqFile,
  ...sceneCalls,
  ...testCalls,
  ...turnCalls,
  ...fitCalls,
  ...roomCalls,

  maps(stack: Stage[], ticket: Ticket): MapsView {
    throwIfCancelled(ticket)
    const bench = workbench()
    const frequenciesHz = mapFrequenciesHz(bench.original.sampleRateHz)
    const original = originalMaps.get(bench.original) ?? mapsOf(bench.original, frequenciesHz)
    originalMaps.set(bench.original, original)
    const { view } = bench.personal(stack)
    const compared = comparedMaps(bench.original, view, frequenciesHz)
    return { frequenciesHz, original, personal: mapsOf(view, frequenciesHz), compared }
  },

  async grade(
    run: number,
    wanted: Stage[],
    quality: QualitySettings,
    ticket: Ticket,
    room: RoomSettings | null = null,
  ): Promise<Readout | null> {
    const settings = { ...quality, room: await openRoom(room) }
    throwIfCancelled(ticket)
    // Not sooner: a launch waits for this thread to read the first set.
    if (!grader) giveWay()
    grader ??= new Grader(loadProgrammeClips())
    const { view: test, stack } = workbench().personal(wanted)
    const reference = workbench().reference(stack)
    let latest: Readout | null = null
    for (latest of grader.grade({ reference, test, stack, settings })) {
      void main?.onPartialReadout.asEvent(run, latest)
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
    grader ??= new Grader(loadProgrammeClips())
    const { stack } = workbench().personal(request.stack)
    const search = searchBudget(grader, { ...request, stack, settings, source: workbench().original })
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
    const { stack } = workbench().personal(wanted)
    const steps = explainCell({
      source: workbench().original,
      stack,
      clip,
      direction: cell.direction,
      version,
      room,
    })
    for (;;) {
      throwIfCancelled(ticket)
      const step = steps.next()
      if (step.done) return step.value
      await takeTurns()
    }
  },

  exportSet(path: string, stack: Stage[], settings: ExportSettings, ticket: Ticket): Promise<ExportSummary> {
    return exportSet(path, workbench().set, stack, settings, { report: reporterFor(ticket) })
  },
}

export type JobWorkerCalls = typeof calls

const main = parentPort ? openChannel<JobWorkerEvents, object>(parentPort, calls) : null
