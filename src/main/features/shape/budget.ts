import { isDeepStrictEqual } from 'node:util'
import { shallowRef } from '@vue/reactivity'
import { BUDGET_JOB_TITLE, type BudgetView } from '../../../shared/ipc/budget-view'
import type { IntentPayload } from '../../../shared/ipc/intents'
import type { Budget } from '../../../shared/quality/budget-result'
import type { Feature } from '../../shell/feature'
import type { Services } from '../../shell/services'
import { derive } from '../../state/derive'
import { follow } from '../../state/follow'
import { type Graded, gradedIn } from './quality'

/** Runs the quality budget's search. A result is dropped as soon as it no longer describes the project. */
export function budgetFeature(
  services: Services,
): Feature<'findBudget' | 'dropBudget' | 'applyBudget', 'budget'> {
  const { document, jobs, jobWorker } = services
  const subject = (): unknown => [gradedIn(services), document.project.qualityLimitOdg]
  /** `of` is the subject that it holds for. */
  const asked = shallowRef<{
    of: unknown
    request?: Graded & IntentPayload<'findBudget'>
    applied?: Budget
  } | null>(null)
  follow(
    () => asked.value !== null && !isDeepStrictEqual(asked.value.of, subject()),
    (isStale) => isStale && (asked.value = null),
    'visible',
  )
  const search = derive({
    priority: 'background',
    inputs: () => asked.value?.request ?? null,
    run: ({ stack, settings, room, limitOdg, eachCascade }, ticket) =>
      jobs.run(
        BUDGET_JOB_TITLE,
        () => jobWorker.calls.budget({ stack, settings, limitOdg, eachCascade }, ticket, room),
        ticket,
      ),
  })

  function budget(): BudgetView {
    if (asked.value?.applied) return { status: 'applied', budget: asked.value.applied }
    if (search.value) return { status: 'found', budget: search.value }
    if (search.problem) return { status: 'failed', reason: search.problem }
    return { status: search.status === 'working' ? 'searching' : 'idle' }
  }

  return {
    views: { budget },
    intents: {
      findBudget(goal): void {
        const graded = gradedIn(services)
        asked.value = graded && { of: subject(), request: { ...graded, ...goal } }
        search.retryIfFailed()
      },
      dropBudget: () => void (asked.value = null),
      applyBudget(): void {
        const found = search.current
        if (!found?.setting) return
        const { stack } = document.project
        // The search switched off any stage that the set cannot serve. The project keeps such a stage as it was.
        document.edit({ stack: found.setting.stack.map((stage, at) => (stage.enabled ? stage : stack[at])) })
        asked.value = { of: subject(), applied: found }
      },
    },
  }
}
