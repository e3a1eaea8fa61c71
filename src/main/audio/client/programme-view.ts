import type { ProgrammeView } from '../../../shared/ipc/transport-views'
import { arrange, formatOf, type LoudspeakerSetup } from '../../../shared/render/loudspeaker-setup'
import type { LoudspeakerFormat } from '../../../shared/render/renderers/loudspeakers/filters'
import type { ChannelSwitches } from '../../../shared/render/programme-voice'
import type { ProgrammeDescription } from '../../files/programmes'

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
): LoudspeakerFormat {
  return formatOf(arrange(layout, loudspeakers), loudspeakers, sampleRateHz)
}
