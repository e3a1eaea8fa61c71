import type { LoudspeakerSetup } from '../render/loudspeaker-setup'
import type { Project, ProjectProgramme } from './project'

type ChannelMap = LoudspeakerSetup['map']

/** Live input keeps its order at any rate. Each stream of a container has its own. */
export function isSameProgramme(first: ProjectProgramme, second: ProjectProgramme): boolean {
  const keyOf = (each: ProjectProgramme): string => {
    if (each.kind === 'file') return `${each.path}\0${each.stream ?? ''}`
    return each.kind === 'stems' ? each.paths.join('\0') : each.kind === 'live' ? each.layout : each.id
  }
  return first.kind === second.kind && keyOf(first) === keyOf(second)
}

/** The project's loudspeakers, with the channel order that was chosen for this programme. */
export function setupFor(
  { loudspeakers, channelMaps }: Pick<Project, 'loudspeakers' | 'channelMaps'>,
  programme: ProjectProgramme,
): LoudspeakerSetup {
  const map = channelMaps.find((each) => isSameProgramme(each.programme, programme))?.map ?? 'source'
  return { ...loudspeakers, map }
}

export function withChannelMap(
  maps: Project['channelMaps'],
  programme: ProjectProgramme,
  map: ChannelMap,
): Project['channelMaps'] {
  const at = maps.findIndex((each) => isSameProgramme(each.programme, programme))
  const entries = map === 'source' ? [] : [{ programme, map }]
  return at < 0 ? [...maps, ...entries] : [...maps.slice(0, at), ...entries, ...maps.slice(at + 1)]
}
