import type { Stage } from '../../shared/stages/stack/stage-list'
import { withStages } from '../../shared/stages/stack/with-stages'
import { useSelection } from './selection'
import { send } from './send'
import { useViews } from './views'

/** Puts stages into the stack as one edit, and opens the last of them. */
export function useApplyStages(): (stages: readonly Stage[]) => Promise<void> {
  const views = useViews()
  const selection = useSelection()
  return async (stages) => {
    const index = withStages(views.document.project.stack, stages).indexOf(stages[stages.length - 1])
    await send('applyStages', { stages: [...stages] })
    selection.stageIndex = index
  }
}
