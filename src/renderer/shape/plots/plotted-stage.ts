import { defineStore } from 'pinia'
import { computed } from 'vue'
import type { Stage, StageOf } from '../../../shared/stages/stack/stage-list'
import { steady } from '../../plots/steady'
import { useOptimistic } from '../../stores/optimistic'
import { useSelection } from '../../stores/selection'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'

export type PlottedStage = StageOf<'cues' | 'eq'>

function hasHandles(stage: Stage | undefined): stage is PlottedStage {
  return stage?.type === 'cues' || stage?.type === 'eq'
}

/** The stage whose filters are on the plot: the selected one, or else the last that has any. Editing it selects it. */
export const usePlottedStage = defineStore('plotted-stage', () => {
  const views = useViews()
  const selection = useSelection()
  const index = computed(() => {
    const { stack } = views.document.project
    const selected = selection.stageIndex ?? -1
    return hasHandles(stack[selected]) ? selected : stack.findLastIndex(hasHandles)
  })
  const { shown, propose } = useOptimistic(() => {
    const stage = views.document.project.stack[index.value]
    return hasHandles(stage) ? stage : null
  })

  function select(): void {
    selection.stageIndex = index.value
  }

  function replace(stage: PlottedStage, gesture?: string): void {
    if (JSON.stringify(stage) === JSON.stringify(shown.value)) return
    select()
    propose(stage, send('replaceStage', { index: index.value, stage, gesture }))
  }

  return {
    stage: steady(() => shown.value),
    isSelected: computed(() => index.value === selection.stageIndex),
    select,
    replace,
  }
})
