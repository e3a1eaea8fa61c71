/** What `render` takes from a project and from stages. A call with neither does not load this. */
import type { HeadphoneEq } from '../../../shared/dsp/headphone-eq'
import type { HrtfView } from '../../../shared/hrtf/hrtf-set'
import { setupFor } from '../../../shared/project/channel-maps'
import { asHeard } from '../../../shared/project/heard-eq'
import { isFileProgramme, pathsOf } from '../../../shared/project/programme'
import type { Project, ProjectProgramme } from '../../../shared/project/project'
import type { FileLayout } from '../../../shared/render/file-layout'
import type { LoudspeakerSetup } from '../../../shared/render/loudspeaker-setup'
import { StackEvaluator } from '../../../shared/stages/stack/stack'
import type { Stage } from '../../../shared/stages/stack/stage-list'
import { isSameFile } from '../../files/disk/same-file'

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

function hasSameFiles(first: ProjectProgramme, second: ProjectProgramme): boolean {
  const [some, others] = [pathsOf(first), pathsOf(second)]
  return (
    some.length > 0 && some.length === others.length && some.every((path, at) => isSameFile(path, others[at]))
  )
}

const streamOf = (programme: ProjectProgramme): number | undefined =>
  programme.kind === 'file' ? programme.stream : undefined

/** The project's own programme is read as it is in the window, unless another of its streams is asked for. */
export function asStored({ programme }: Project, asked: ProjectProgramme): ProjectProgramme {
  const isOwn = hasSameFiles(programme, asked) && [undefined, streamOf(programme)].includes(streamOf(asked))
  return isOwn ? programme : asked
}

/**
 * An order stays with the programme that it was chosen for. Another file that does not label its channels takes the
 * order of the project's programme, as the other reels of a film would need.
 */
export function storedSetupOf(
  project: Project,
  asked: ProjectProgramme,
  { isLabelled, layout: { isByName } }: FileLayout,
): LoudspeakerSetup {
  if (!isFileProgramme(asked)) return setupFor(project, asked)
  const known = project.channelMaps.find(
    ({ programme }) => hasSameFiles(programme, asked) && streamOf(programme) === streamOf(asked),
  )
  const inherits =
    asked.kind === 'file' && (!isLabelled || (!isFileProgramme(project.programme) && !isByName))
  return setupFor(project, known?.programme ?? (inherits ? project.programme : asked))
}
