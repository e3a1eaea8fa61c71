import { MOST_STAGES } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { withStages } from '../../../shared/stages/stack/with-stages'
import type { IntentHandlers } from '../../shell/ipc'
import type { ProjectDocument } from '../../state/document'

type EditIntent =
  | 'addStage'
  | 'applyStages'
  | 'replaceStage'
  | 'removeStage'
  | 'moveStage'
  | 'setQualitySettings'
  | 'setQualityLimit'
  | 'setLoudspeakers'
  | 'undo'
  | 'redo'

/** An index that has gone, as when undo overtakes a drag, edits nothing. */
export function editIntents(document: ProjectDocument): Pick<IntentHandlers, EditIntent> {
  function grow(stack: Stage[]): void {
    if (stack.length > MOST_STAGES)
      throw new Refusal(`A stack holds ${MOST_STAGES} stages. Remove one first.`)
    document.edit({ stack })
  }
  return {
    addStage: ({ stage }) => grow([...document.project.stack, stage]),
    applyStages: ({ stages }) => grow(withStages(document.project.stack, stages)),
    replaceStage({ index, stage, gesture }): void {
      const stack = document.project.stack.map((old, at) =>
        at === index && old.type === stage.type ? stage : old,
      )
      document.edit({ stack }, gesture)
    },
    removeStage({ index }): void {
      document.edit({ stack: document.project.stack.filter((_stage, at) => at !== index) })
    },
    moveStage({ from, to }): void {
      const stack = [...document.project.stack]
      stack.splice(to, 0, ...stack.splice(from, 1))
      document.edit({ stack })
    },
    setQualitySettings: (quality) => document.edit({ quality }),
    setQualityLimit: ({ limitOdg }) => document.adjust({ qualityLimitOdg: limitOdg }),
    setLoudspeakers: ({ setup, gesture }) => document.edit({ loudspeakers: setup }, gesture),
    undo: () => document.undo(),
    redo: () => document.redo(),
  }
}
