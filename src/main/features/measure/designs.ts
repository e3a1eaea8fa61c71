/** What each result makes of a project. */
import { basename } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import { withoutHeadphoneEq } from '../../../shared/project/heard-eq'
import { newProject, type Project, type ProjectSource } from '../../../shared/project/project'
import { isLabel, STANDARD_LABELS } from '../../../shared/render/layouts'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { withEnhancementOff, withFit } from '../../../shared/stages/stack/with-fit'
import { withStages } from '../../../shared/stages/stack/with-stages'
import type { Measured } from './result-calls'

export type Design = Pick<Project, 'source' | 'stack' | 'room' | 'loudspeakers'>

export function designOf({ source, stack, room, loudspeakers }: Design): Design {
  return { source, stack, room, loudspeakers }
}

export function isMeasuredRoom(source: ProjectSource): boolean {
  return source.kind === 'file' && /^My room [0-9a-f]{8}\.sofa$/.test(basename(source.path))
}

/**
 * Room responses hold the ear's common resonance, so their EQ aims at flat. A fitted or diffuse-field set lacks it, so
 * its EQ puts it back.
 */
export function eqFor({ headphones }: Measured, source: ProjectSource): HeadphoneEq | null {
  return headphones && (isMeasuredRoom(source) ? headphones.room : (headphones.ears ?? headphones.room))
}

export function hasMeasuredEq({ headphones }: Measured, stack: readonly Stage[]): boolean {
  const own = [headphones?.room, headphones?.ears]
  return stack.some(
    (stage) => stage.type === 'headphones' && own.some((eq) => eq && isDeepStrictEqual(eq, stage.eq)),
  )
}

export function withMyHeadphones(design: Design, measured: Measured): Design {
  const eq = eqFor(measured, design.source) ?? undefined
  return { ...design, stack: withStages(design.stack, [{ type: 'headphones', enabled: true, eq }]) }
}

/** Carries the headphone EQ over. This measurement's own is aimed anew. */
function withEqOf(before: Design, after: Design, measured: Measured): Design {
  const isOwn = hasMeasuredEq(measured, before.stack)
  const stages = before.stack
    .filter((stage) => stage.type === 'headphones')
    .map((stage) => (isOwn ? { ...stage, eq: eqFor(measured, after.source) ?? stage.eq } : stage))
  return { ...after, stack: [...withoutHeadphoneEq(after.stack), ...stages] }
}

/** Only the loudspeakers that were measured stand in the room, so no response is interpolated. Other channels fold down. */
export function withMyRoom(design: Design, measured: Measured, source: ProjectSource): Design {
  const named = measured.room?.places.filter(({ name }) => isLabel(name)) ?? []
  const labels = STANDARD_LABELS.filter(
    (label) => label === 'LFE' || named.some(({ name }) => name === label),
  )
  const places = { ...design.loudspeakers.places }
  for (const { name, ...direction } of named.toReversed()) places[name] = { ...places[name], ...direction }
  const layout = named.length > 0 ? labels.join(',') : design.loudspeakers.layout
  const loudspeakers = { ...design.loudspeakers, layout, places }
  return withEqOf(
    design,
    { source, stack: [], room: { ...design.room, enabled: false }, loudspeakers },
    measured,
  )
}

/** A measured room cannot carry a fit. `dry` is what it replaced, if that is still known. */
export function baseForEars(design: Design, dry: Design | null): Design {
  return isMeasuredRoom(design.source) ? (dry ?? designOf(newProject())) : design
}

/** The cues are the listener's own, so stages that exaggerate cues are switched off. */
export function withMyEars(design: Design, measured: Measured, dry: Design | null): Design {
  const { ears } = measured
  if (!ears) return design
  const { source, stack } = newProject()
  const base = { ...baseForEars(design, dry), ...(ears.sourceProblem !== null && { source, stack }) }
  const fitted = withFit(withEnhancementOff(base.stack), ears.fit, ears.headSize).stack
  return withEqOf(design, { ...base, stack: fitted }, measured)
}
