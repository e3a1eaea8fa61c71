import type { MonitorSettings } from '../../../shared/project/project'
import type { Layout } from '../../../shared/render/layouts'
import { arrange, formatOf, type LoudspeakerSetup } from '../../../shared/render/loudspeaker-setup'
import { downmixOf, loudnessWeightsOf, monoGainsOf } from '../../../shared/render/mix/channel-roles'
import type { HostCommand } from '../protocol'
import type { TakeOver } from './take-over'

/** What the monitor section asks of the audio host. A blind trial is heard with neither mono nor the limiter. */
export function sectionCommandOf(
  { mono = false, limiter = false, loopRegion }: MonitorSettings,
  playing: TakeOver | { layout: Layout; sampleRateHz: number } | null,
  loudspeakers: LoudspeakerSetup,
  downmix: boolean,
): HostCommand {
  if (!playing || 'request' in playing) {
    const blind = playing?.request.kind === 'stimulus'
    return { type: 'section', sumEars: mono && !blind, limiter: limiter && !blind, programme: null }
  }
  const layout = arrange(playing.layout, loudspeakers)
  const { gains } = formatOf(layout, loudspeakers, playing.sampleRateHz)
  const programme = {
    loopRegion: loopRegion ?? null,
    mono: mono ? monoGainsOf(layout.channels) : null,
    downmix: downmix ? downmixOf(layout.channels, gains) : null,
    loudnessWeights: loudnessWeightsOf(layout.channels),
  }
  return { type: 'section', sumEars: false, limiter, programme }
}
