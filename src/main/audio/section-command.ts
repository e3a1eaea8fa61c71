import type { MonitorSettings } from '../../shared/project/project'
import type { Layout } from '../../shared/rendering/layouts'
import { downmixOf, loudnessWeightsOf } from '../../shared/rendering/section/channel-roles'
import type { HostCommand } from './host-protocol'

/** What the monitor section asks of the audio host. A blind trial is heard with neither mono nor the limiter. */
export function sectionCommandOf(
  { mono = false, limiter = false, loopRegion }: MonitorSettings,
  programme: { layout: Layout; format: { gains?: readonly number[] } } | null,
  { downmix, blind }: { downmix: boolean; blind: boolean },
): HostCommand {
  const channels = programme?.layout.channels ?? []
  return {
    type: 'section',
    mono: mono && !blind,
    limiter: limiter && !blind,
    loopRegion: loopRegion ?? null,
    downmix: downmix ? downmixOf(channels, programme?.format.gains) : null,
    loudnessWeights: loudnessWeightsOf(channels),
  }
}
