import { BUDGET_JOB_TITLE } from '../../../shared/ipc/budget-view'
import { cancel, Cancelled, type Ticket } from '../../workers/ticket'
import type { IntentHandlers } from '../../shell/ipc'
import { describeFailure } from '../../state/notices'
import type { Services } from '../../shell/services'
import { gradedRoomOf } from '../../../shared/render/room/settings'
import type { SourceKeeper } from '../../state/source'
import { changesGrades } from './graded-edits'

/** Runs the quality budget's search. A result is dropped as soon as it no longer describes the project. */
export function feedBudget(
  { board, document, jobs, jobWorker }: Services,
  source: SourceKeeper,
): Pick<IntentHandlers, 'findBudget' | 'dropBudget' | 'applyBudget'> {
  let run = 0
  let running: Ticket | undefined

  function drop(): void {
    run++
    if (running) cancel(running)
    if (board.all.budget.status !== 'idle') board.show('budget', { status: 'idle' })
  }

  async function search(limitOdg: number, eachCascade: boolean): Promise<void> {
    drop()
    const started = run
    const { stack, quality: settings, room } = document.project
    board.show('budget', { status: 'searching' })
    try {
      const budget = await jobs.run(BUDGET_JOB_TITLE, (ticket) =>
        jobWorker.calls.budget(
          { stack, settings, limitOdg, eachCascade },
          (running = ticket),
          gradedRoomOf(room),
        ),
      )
      if (started === run) board.show('budget', { status: 'found', budget })
    } catch (error) {
      if (started !== run) return
      if (error instanceof Cancelled) drop()
      else board.show('budget', { status: 'failed', reason: describeFailure(error) })
    }
  }

  source.onChange(drop)
  document.onChange((before) => {
    const { project } = document
    if (changesGrades(before, project) || before.qualityLimitOdg !== project.qualityLimitOdg) drop()
  })

  return {
    findBudget({ limitOdg, eachCascade }): void {
      if (source.loaded) void search(limitOdg, eachCascade)
    },
    dropBudget: drop,
    applyBudget(): void {
      const view = board.all.budget
      if (view.status !== 'found' || !view.budget.setting) return
      const { stack } = document.project
      // The search switched off any stage that the set cannot serve. The project keeps such a stage as it was.
      document.edit({
        stack: view.budget.setting.stack.map((stage, at) => (stage.enabled ? stage : stack[at])),
      })
      board.show('budget', { status: 'applied', budget: view.budget })
    },
  }
}
