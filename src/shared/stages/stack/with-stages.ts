import { placeFor } from './order'
import type { Stage } from './stage-list'

/**
 * Each stage takes the place of the first of its type, so that applying twice changes nothing. A new one goes where it
 * works. The rest of the stack stays.
 */
export function withStages(stack: readonly Stage[], stages: readonly Stage[]): Stage[] {
  const result = [...stack]
  for (const stage of stages) {
    const same = result.findIndex(({ type }) => type === stage.type)
    if (same >= 0) result[same] = stage
    else result.splice(placeFor(result, stage), 0, stage)
  }
  return result
}
