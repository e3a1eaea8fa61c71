import type { ProgrammeView } from '../../shared/ipc/transport-views'
import { arrange, formatOf, type LoudspeakerSetup } from '../../shared/rendering/loudspeaker-setup'
import type { MonitorFormat } from '../../shared/rendering/monitor-filters'
import type { ChannelSwitches } from '../../shared/rendering/programme-voice'
import type { ProgrammeDescription } from '../files/programmes'

export function programmeViewOf(
  programme: ProgrammeDescription,
  loudspeakers: LoudspeakerSetup,
  switches: readonly ChannelSwitches[],
): ProgrammeView {
  return {
    id: programme.id,
    name: programme.name,
    layout: programme.layout.name,
    sourceLayout: programme.layout,
    durationSeconds: programme.durationSeconds,
    channels: arrange(programme.layout, loudspeakers).channels.map((channel, index) => ({
      ...channel,
      ...switches[index],
    })),
  }
}

export function programmeFormatOf(
  { layout, sampleRateHz }: ProgrammeDescription,
  loudspeakers: LoudspeakerSetup,
): MonitorFormat {
  return formatOf(arrange(layout, loudspeakers), loudspeakers, sampleRateHz)
}
