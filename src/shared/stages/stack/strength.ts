import { CASCADES, type CascadeName } from '../design/cue-cascades'
import { timesStrength } from './stage'
import { definitionOf, type Stage } from './stage-list'

export type CascadeStrengths = Readonly<Record<CascadeName, number>>

/**
 * Turns the enhance stages down: 1 is the stack as given. Bypassed stages stay as they are. With `cascades`,
 * a cues stage keeps its gains and takes these strengths, one for each cascade, in place of `strength`.
 */
export function stackAtStrength(
  stack: readonly Stage[],
  strength: number,
  cascades: CascadeStrengths | null = null,
): Stage[] {
  return stack.map((stage) => {
    const definition = definitionOf(stage.type)
    if (!stage.enabled || definition.role !== 'enhance') return stage
    if (stage.type !== 'cues' || !cascades) return { ...stage, ...definition.atStrength?.(stage, strength) }
    const scaled = { ...stage }
    for (const name of CASCADES) scaled[name] = timesStrength(stage[name], cascades[name])
    return scaled
  })
}
