import type { Project, ProjectProgramme } from '../../../shared/project/project'
import { arrange, gainsOf } from '../../../shared/render/loudspeaker-setup'
import { renderToFile, type RenderSummary } from '../../files/render-file'
import { describeProgramme, openProgramme } from '../../files/programmes'
import { reporterFor, type Ticket } from '../../workers/ticket'
import { heardRoomOf } from '../../../shared/render/room/settings'
import { downmixOf, type DownmixGains } from '../../../shared/render/mix/channel-roles'
import { openRoom } from '../../files/room-file'
import { sourceSet } from '../../workers/source-set'

export interface BounceRequest {
  readonly path: string
  readonly project: Project
  /** The project's programme, or its decoded copy. */
  readonly programme: ProjectProgramme
  readonly heard: 'original' | 'personal' | 'downmix'
  /** For each channel, whether solo and mute let it sound. */
  readonly sounding: readonly boolean[]
}

export const bounceCalls = {
  async bounce(
    { path, project, programme, heard, sounding }: BounceRequest,
    ticket: Ticket,
  ): Promise<RenderSummary> {
    const { loudspeakers, stack } = project
    const { name, channels } = arrange(describeProgramme(programme, loudspeakers.layout).layout, loudspeakers)
    const layout = {
      name,
      channels: channels.map((channel, index) => (sounding[index] ? channel : { ...channel, off: true })),
    }
    const downmix =
      heard === 'downmix'
        ? downmixOf(channels, gainsOf({ name, channels }, loudspeakers.lfeGainDb)).map(
            (gains, index): DownmixGains => (sounding[index] ? gains : [0, 0]),
          )
        : undefined
    const room = downmix ? undefined : await openRoom(heardRoomOf(project.room))
    const view = heard === 'personal' ? sourceSet().personal(stack).view : sourceSet().original
    const { lfeGainDb, lfeLowPassHz } = loudspeakers
    const source = openProgramme(programme)
    try {
      return await renderToFile(
        path,
        source,
        view,
        { layout, room, downmix, bits: 32, gainDb: 0, lfeGainDb, lfeLowPassHz },
        reporterFor(ticket),
      )
    } finally {
      source.close()
    }
  },
}
