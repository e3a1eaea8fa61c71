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

/**
 * The addon fixes the device's own buffer at about two blocks, so on a busy machine a longer block helps where a
 * longer queue would not.
 */
export function blockFramesOf({ bufferFrames, sampleRateHz }: StreamSettings): number {
  return bufferFrames * 2 ** Math.max(0, Math.ceil(Math.log2(sampleRateHz / 48_000)))
}
