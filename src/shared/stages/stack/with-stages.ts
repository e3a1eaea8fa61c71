import { definitionOf, type Stage } from './stage-list'

/**
 * Each stage takes the place of the first of its type, so that applying twice changes nothing. A new base
 * stage follows the base stages that open the stack, and any other goes last. The rest of the stack stays.
 */
export function withStages(stack: readonly Stage[], stages: readonly Stage[]): Stage[] {
  const isBase = ({ type }: Stage): boolean => definitionOf(type).role === 'base'
  const result = [...stack]
  for (const stage of stages) {
    const same = result.findIndex(({ type }) => type === stage.type)
    const afterBase = isBase(stage) ? result.findIndex((other) => !isBase(other)) : -1
    if (same >= 0) result[same] = stage
    else result.splice(afterBase < 0 ? result.length : afterBase, 0, stage)
  }
  return result
}
