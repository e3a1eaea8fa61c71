import type { HrtfView } from '../../hrtf/hrtf-set'
import { actsLast } from './order'
import { definitionOf, type Stage } from './stage-list'

/** Whether a stage would act on an export that was made with one of its type. A second headphone EQ is refused instead. */
export function isRepeated(stage: Stage, bakedStages: readonly string[]): boolean {
  return stage.enabled && !actsLast(stage) && bakedStages.includes(stage.type)
}

/** What a stage must say if the source is one of Auricle's own exports. */
export function repeatNotice(stage: Stage, { marks }: HrtfView): string[] {
  const { title } = definitionOf(stage.type)
  if (marks?.headphoneEq === 'source' && (stage.type === 'diffuse-field' || stage.type === 'fit'))
    return [
      `This set was exported with a headphone EQ in it, which ${title} takes out again. Bypass ${title} to keep it.`,
    ]
  return isRepeated(stage, marks?.bakedStages ?? [])
    ? [
        `This set was exported with ${title} in it, so ${title} now acts twice. Bypass it, or open the set that the export was made from.`,
      ]
    : []
}
