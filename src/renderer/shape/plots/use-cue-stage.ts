import { computed, type ComputedRef } from 'vue'
import type { StageOf } from '../../../shared/stages/stack/stage-list'
import { steady } from '../../plots/steady'
import { useOptimistic } from '../../stores/optimistic'
import { useSelection } from '../../stores/selection'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

export interface CueStage {
  stage: ComputedRef<StageOf<'cues'> | null>
  replace(stage: StageOf<'cues'>, gesture?: string): void
}

/** The cues stage on the plot: the selected one, or else the last in the stack. Editing it selects it. */
export function useCueStage(): CueStage {
  const views = useViews()
  const selection = useSelection()
  const index = computed(() => {
    const { stack } = views.document.project
    const selected = selection.stageIndex ?? -1
    return stack[selected]?.type === 'cues' ? selected : stack.findLastIndex(({ type }) => type === 'cues')
  })
  const { shown, propose } = useOptimistic(() => {
    const stage = views.document.project.stack[index.value]
    return stage?.type === 'cues' ? stage : null
  })
  return {
    stage: steady(() => shown.value),
    replace(stage, gesture) {
      selection.stageIndex = index.value
      propose(stage, send('replaceStage', { index: index.value, stage, gesture }))
    },
  }
}
