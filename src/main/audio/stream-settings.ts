import type { MonitorSettings } from '../../shared/project/project'
import type { StreamSettings } from './host-protocol'

/** `liveChannels` is the layout's channel count while the programme is live input, and otherwise null. */
export function streamSettingsOf(
  { deviceName, bufferFrames, outputPair = 1, input }: MonitorSettings,
  sampleRateHz: number,
  liveChannels: number | null,
): StreamSettings {
  const live =
    liveChannels === null
      ? null
      : {
          deviceName: input?.deviceName ?? null,
          inputs: input?.channels ?? liveChannels,
          channels: liveChannels,
        }
  return { deviceName, bufferFrames, outputPair, sampleRateHz, live }
}
