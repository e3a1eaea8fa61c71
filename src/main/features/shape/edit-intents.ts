import { basename } from 'node:path'
import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { withChannelMap } from '../../../shared/project/channel-maps'
import { MOST_STAGES } from '../../../shared/project/project'
import { Refusal } from '../../../shared/refusal'
import { canBeDoubled, placeFor } from '../../../shared/stages/stack/order'
import { definitionOf, type Stage } from '../../../shared/stages/stack/stage-list'
import { checkStage } from '../../../shared/stages/stack/stage-text'
import { withStages } from '../../../shared/stages/stack/with-stages'
import { EQ_FILE, STAGE_FILES, withStageFile } from '../../files/stage-files'
import type { IntentHandlers } from '../../shell/feature'
import type { Services } from '../../shell/services'

type EditIntent =
  | 'addStage'
  | 'applyStages'
  | 'replaceStage'
  | 'duplicateStage'
  | 'bypassStages'
  | 'removeStage'
  | 'moveStage'
  | 'setQualitySettings'
  | 'setQualityLimit'
  | 'setLoudspeakers'
  | 'loadStageFile'

/** An index that has gone, as when undo overtakes a drag, edits nothing. */
export function editIntents({
  document,
  jobs,
  jobWorker,
  dialogs,
}: Services): Pick<IntentHandlers, EditIntent> {
  function grow(stack: Stage[]): void {
    if (stack.length > MOST_STAGES)
      throw new Refusal(`A stack holds ${MOST_STAGES} stages. Remove one first.`)
    document.edit({ stack })
  }
  return {
    addStage({ stage }): void {
      const { stack } = document.project
      grow(stack.toSpliced(placeFor(stack, stage), 0, stage))
    },
    duplicateStage({ index }): void {
      const { stack } = document.project
      if (stack[index] && !canBeDoubled(stack[index]))
        throw new Refusal(`A stack has use for only one ${definitionOf(stack[index].type).title} stage.`)
      grow(stack.flatMap((stage, at) => (at === index ? [stage, { ...stage }] : stage)))
    },
    bypassStages({ indices }): void {
      const { stack } = document.project
      document.edit({
        stack: stack.map((stage, at) => (indices.includes(at) ? { ...stage, enabled: false } : stage)),
      })
    },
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
    setLoudspeakers({ setup: { map, ...loudspeakers }, gesture }): void {
      const { channelMaps, programme } = document.project
      document.edit({ loudspeakers, channelMaps: withChannelMap(channelMaps, programme, map) }, gesture)
    },
    /** A file that cannot be read changes nothing. */
    async loadStageFile({ index }): Promise<void> {
      const stage = document.project.stack.at(index)
      const file = stage && STAGE_FILES[stage.type]
      const path = file && (await dialogs.askFileToOpen(file.title, file.filter))
      if (!stage || !path) return
      const readEq = (): Promise<HeadphoneEq> =>
        jobs.run(`Reading ${basename(path)}`, () => jobWorker.calls.readEqFile(path))
      const loaded =
        file === EQ_FILE ? checkStage({ ...stage, eq: await readEq() }) : await withStageFile(stage, path)
      document.edit({ stack: document.project.stack.map((old) => (old === stage ? loaded : old)) })
    },
  }
}
