import { defineStore } from 'pinia'
import { ref } from 'vue'
import { placeFor } from '../../shared/stages/stack/order'
import type { Stage } from '../../shared/stages/stack/stage-list'
import { startFrom, type StartingPoint } from '../../shared/stages/stack/starting-points'
import { withStages } from '../../shared/stages/stack/with-stages'
import { useSelection } from './selection'
import { send } from './send'
import { useViews } from './views'

/** Edits that bring a stage into the stack, and then open it. */
export const useStackEdits = defineStore('stack-edits', () => {
  const views = useViews()
  const selection = useSelection()

  async function thenOpen(index: number, edit: Promise<void>): Promise<void> {
    await edit
    selection.stageIndex = index
  }

  function add(stage: Stage): Promise<void> {
    return thenOpen(placeFor(views.document.project.stack, stage), send('addStage', { stage }))
  }

  /** As one edit. The last of them is opened. */
  function apply(stages: readonly Stage[]): Promise<void> {
    const index = withStages(views.document.project.stack, stages).indexOf(stages[stages.length - 1])
    return thenOpen(index, send('applyStages', { stages: [...stages] }))
  }

  function startFromPoint(point: StartingPoint): Promise<void> {
    return apply(startFrom(views.document.project.stack, point).stages)
  }

  async function duplicate(index = selection.stageIndex): Promise<void> {
    if (index !== null) await thenOpen(index + 1, send('duplicateStage', { index }))
  }

  return { add, apply, startFrom: startFromPoint, duplicate, showsPresets: ref(false) }
})
