/** What `render` takes from a project and from stages. A call with neither does not load this. */
import type { HeadphoneEq } from '../../shared/dsp/headphone-eq'
import type { HrtfView } from '../../shared/hrtf/hrtf-set'
import { setupFor } from '../../shared/project/channel-maps'
import { asHeard } from '../../shared/project/heard-eq'
import { DEMO_PROGRAMME, type Project } from '../../shared/project/project'
import type { LoudspeakerSetup } from '../../shared/render/loudspeaker-setup'
import { StackEvaluator } from '../../shared/stages/stack/stack'
import type { Stage } from '../../shared/stages/stack/stage-list'
import { isSameFile } from '../files/same-file'

export interface Shaped {
  readonly view: HrtfView
  readonly headphoneEq: HeadphoneEq | null
  readonly notices: readonly string[]
}

export function shape(source: HrtfView, stack: readonly Stage[], isHeard = false): Shaped {
  const evaluator = new StackEvaluator(source)
  const { notices, view } = evaluator.apply(stack)
  return { ...(isHeard ? asHeard(evaluator, stack) : { view, headphoneEq: null }), notices: notices.flat() }
}

/**
 * An order stays with the programme that it was chosen for. Another file with no mask takes the order of the
 * project's programme, as the other reels of a film would need.
 */
export function storedSetupOf(
  project: Project,
  path: string | undefined,
  isLabelled: boolean,
): LoudspeakerSetup {
  if (path === undefined) return setupFor(project, DEMO_PROGRAMME)
  const known = project.channelMaps.find(
    ({ programme }) => programme.kind === 'file' && isSameFile(programme.path, path),
  )
  const inherits = !isLabelled || project.programme.kind !== 'file'
  return setupFor(project, known?.programme ?? (inherits ? project.programme : { kind: 'file', path }))
}
